using System.Globalization;
using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Simulation.People;

/// <summary>
/// A repeated movement: the acceleration at each site over one cycle, which in gait is two steps. A site's text gives x, y and z as
/// harmonics, each <c>hundredths of g @ degrees</c>. Gait at the waist, chest and thigh is rounded from public recordings; the rest is
/// estimated.
/// </summary>
internal sealed class Rhythm
{
    private const int Points = 256;

    private readonly Vector3[][] cycles = new Vector3[Enum.GetValues<Site>().Length][];

    private Rhythm(float seconds, float swing, string waist, string chest, string thigh, string ankle, string wrist, string upperArm)
    {
        Seconds = seconds;
        SwingDegrees = swing;
        cycles[(int)Site.Waist] = Cycle(waist);
        cycles[(int)Site.Chest] = Cycle(chest);
        cycles[(int)Site.Thigh] = Cycle(thigh);
        cycles[(int)Site.Ankle] = Cycle(ankle);
        cycles[(int)Site.Wrist] = Cycle(wrist);
        cycles[(int)Site.UpperArm] = Cycle(upperArm);
    }

    public static Rhythm Walking { get; } = new(
        1.15f,
        swing: 20,
        waist: "2@200 15@100 3@300 7@80 3@200 6@60 4@100 5@60 | 7@40 5@90 3@200 4@90 4@80 3@60 3@130 3@70"
            + "| 2@180 19@0 4@30 6@50 3@300 7@40 3@230 6@330",
        chest: "3@170 9@90 2@180 5@90 1@130 3@70 | 9@290 2@0 5@310 2@180 2@250 | 1@30 18@0 2@130 5@340 2@60 6@70 1@30 3@40",
        thigh: "15@50 24@80 17@120 16@130 16@180 7@260 9@270 14@320 | 8@250 8@60 6@200 12@110 10@210 11@210 8@350 10@350"
            + "| 10@200 24@0 20@90 14@140 9@180 8@220 9@330 13@10",
        ankle: "35@20 42@110 36@170 22@220 15@280 12@330 8@20 | 7@240 9@70 10@180 9@130 8@220 | 20@150 27@10 17@80 15@150 10@200 8@260",
        wrist: "17@180 9@70 3@200 3@80 | 6@290 5@40 2@300 | 9@100 20@0 3@150 4@350",
        upperArm: "11@180 10@90 2@200 3@80 | 7@290 4@20 3@300 | 4@100 19@0 2@130 5@340");

    public static Rhythm StairsUp { get; } = new(
        1.25f,
        swing: 25,
        waist: "5@220 17@130 3@280 6@100 3@330 3@90 5@160 3@150 | 12@30 8@90 4@60 3@110 2@340 | 5@190 25@0 4@130 7@50 3@90 6@0 3@40 4@340",
        chest: "2@220 14@110 1@280 5@60 1@0 3@20 | 8@30 4@20 2@60 2@0 | 3@190 21@0 2@130 6@340 1@90 5@0 1@0 3@330",
        thigh: "18@220 12@70 8@300 8@100 10@350 5@230 7@20 7@290 | 12@130 7@70 7@310 8@250 11@340 8@220 12@0 10@210"
            + "| 27@50 29@0 11@230 11@90 10@330 8@190 11@30 13@220",
        ankle: "22@200 28@90 16@310 9@130 7@0 | 8@130 7@70 7@310 6@250 | 38@40 30@340 16@240 9@100 7@330",
        wrist: "10@180 10@110 2@200 3@80 | 8@30 5@40 2@60 | 6@100 24@0 3@150 5@350",
        upperArm: "7@180 12@110 2@200 3@80 | 8@30 4@20 2@60 | 4@100 22@0 2@130 6@340");

    public static Rhythm StairsDown { get; } = new(
        1.06f,
        swing: 15,
        waist: "4@290 11@200 6@0 6@230 7@40 5@200 4@140 4@180 | 8@140 5@210 3@190 4@260 3@210 3@250 4@200"
            + "| 2@260 38@0 8@150 14@340 4@100 8@350 4@90 5@0",
        chest: "2@290 7@190 2@0 4@230 1@40 2@200 | 7@140 3@210 3@190 2@260 | 2@260 29@0 3@150 12@340 2@100 6@350 1@90 3@0",
        thigh: "9@130 15@110 8@350 7@350 8@100 6@70 6@170 7@170 | 10@250 9@0 11@320 10@60 14@120 12@170 8@160 10@250"
            + "| 12@260 25@0 16@280 16@50 8@110 9@140 12@220 12@220",
        ankle: "28@130 30@110 20@350 14@20 10@100 | 9@250 9@0 10@320 9@60 | 24@260 34@0 25@290 20@40 14@110 12@170",
        wrist: "9@180 10@190 2@200 4@230 | 7@140 7@210 2@190 | 5@100 33@0 3@150 11@340",
        upperArm: "6@180 8@190 2@200 4@230 | 7@140 4@210 2@190 | 3@100 30@0 3@150 12@340");

    public static Rhythm Running { get; } = new(
        0.76f,
        swing: 30,
        waist: "4@340 32@280 4@190 5@290 4@270 7@40 4@300 15@220 | 7@240 4@70 12@280 7@0 25@260 8@320 17@270"
            + "| 5@40 113@0 5@330 19@90 7@30 29@140 7@10 17@240",
        chest: "7@270 36@340 11@20 11@50 9@160 17@80 | 27@210 7@10 13@180 6@30 10@190 | 8@310 120@0 9@230 38@60 9@210 20@100 9@190 14@130",
        thigh: "22@70 33@180 31@350 25@250 23@140 25@20 24@270 24@160 | 19@110 12@340 17@150 32@320 28@80 36@120 20@320 29@150"
            + "| 29@90 90@0 62@0 15@270 25@90 17@90 22@330 37@220",
        ankle: "90@40 110@150 70@300 45@230 30@120 | 20@110 22@340 25@150 28@320 | 60@100 85@0 70@20 45@250 30@90",
        wrist: "30@180 95@0 10@200 22@70 | 35@210 30@20 10@180 | 65@90 45@160 12@150 14@250",
        upperArm: "45@180 35@330 10@200 11@50 | 28@210 15@10 10@180 | 20@90 110@0 9@230 30@60");

    public static Rhythm BrushingTeeth { get; } = new(
        0.24f,
        swing: 0,
        waist: "1@0 | 1@90 |",
        chest: "2@0 | 3@90 | 1@0",
        thigh: "||",
        ankle: "||",
        wrist: "15@40 4@0 | 22@10 | 42@0 8@60",
        upperArm: "9@40 | 12@10 | 6@0");

    public static Rhythm MovingLegs { get; } = new(
        0.9f,
        swing: 4,
        waist: "1@0 | 1@90 | 1@0",
        chest: "1@0 ||",
        thigh: "6@0 5@40 | 5@90 | 5@60",
        ankle: "34@0 6@40 | 6@90 | 5@0 13@0",
        wrist: "||",
        upperArm: "||");

    public float Seconds { get; }

    /// <summary>How far the limbs swing, which moves the nodes to and from each other.</summary>
    public float SwingDegrees { get; }

    /// <param name="phase">In cycles, not below 0.</param>
    public Vector3 At(Site site, float phase) => cycles[(int)site][(int)(phase * Points) & (Points - 1)];

    private static Vector3[] Cycle(string text)
    {
        var axes = Array.ConvertAll(text.Split('|'), Harmonics);
        var cycle = new Vector3[Points];
        for (var point = 0; point < Points; point++)
        {
            cycle[point] = new Vector3(SumAt(axes[0], point), SumAt(axes[1], point), SumAt(axes[2], point));
        }

        return cycle;
    }

    private static float SumAt(Harmonic[] harmonics, int point)
    {
        var sum = 0.0;
        for (var order = 1; order <= harmonics.Length; order++)
        {
            var harmonic = harmonics[order - 1];
            var halfTurns = (2f * order * point / Points) + (harmonic.Degrees / 180);
            sum += harmonic.G * float.CosPi(halfTurns);
        }

        return (float)sum;
    }

    private static Harmonic[] Harmonics(string axis) =>
        Array.ConvertAll(axis.Split(' ', StringSplitOptions.RemoveEmptyEntries), Harmonic.Parse);

    private readonly record struct Harmonic(float G, float Degrees)
    {
        public static Harmonic Parse(string text)
        {
            var parts = text.Split('@');
            var hundredths = float.Parse(parts[0], CultureInfo.InvariantCulture);
            return new Harmonic(hundredths / 100, float.Parse(parts[1], CultureInfo.InvariantCulture));
        }
    }
}
