using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.People;

namespace BsnCloud.Simulation.Tests.People;

public class SimulatedPersonTests
{
    private static readonly string[] Everywhere = ["chest", "waist", "thigh", "ankle", "wrist", "upper_arm"];

    [Fact]
    public void The_seed_fixes_the_frames()
    {
        static byte[] Walk(int seed) => BinaryFrames.Write(Run(new("a", seed, Everywhere, links: true) { Activity = Posture.Walking }, 3));
        Assert.Equal(Walk(1), Walk(1));
        Assert.NotEqual(Walk(1), Walk(2));
    }

    [Theory]
    [InlineData(Posture.Standing, "waist", 0, 0, 1)]
    [InlineData(Posture.Sitting, "thigh", 1, 0, 0)]
    [InlineData(Posture.Sitting, "ankle", 0, 0, 1)]
    [InlineData(Posture.Reclining, "ankle", 1, 0, 0)]
    [InlineData(Posture.Supine, "chest", 1, 0, 0)]
    [InlineData(Posture.Prone, "waist", -1, 0, 0)]
    [InlineData(Posture.LyingRight, "waist", 0, 1, 0)]
    [InlineData(Posture.LyingLeft, "thigh", 0, -1, 0)]
    public void A_resting_node_reads_gravity_in_the_body_frame(string posture, string node, float x, float y, float z) =>
        Assert.All(Enumerable.Range(0, 20), seed =>
            Assert.InRange(Vector3.Dot(Mean(Samples(Run(new("a", seed, [node]) { Activity = posture }, 2))), new(x, y, z)), 0.88, 1.04));

    // The ranges enclose the medians of the public recordings.
    [Theory]
    [InlineData(Posture.NotWorn, "chest", 0.002, 0.0035)]
    [InlineData(Posture.Supine, "chest", 0.004, 0.008)]
    [InlineData(Posture.Walking, "waist", 0.12, 0.24)]
    [InlineData(Posture.Walking, "thigh", 0.22, 0.48)]
    [InlineData(Posture.StairsDown, "waist", 0.24, 0.42)]
    [InlineData(Posture.Running, "waist", 0.7, 1.1)]
    public void Vertical_movement_is_as_strong_as_real_sensors_show(string activity, string node, double least, double most)
    {
        var samples = Samples(Run(new("a", 3, [node]) { Activity = activity }, 20));
        var mean = Mean(samples);
        Assert.InRange(Math.Sqrt(samples.Average(sample => Math.Pow(sample.Z - mean.Z, 2))), least, most);
    }

    [Fact]
    public void No_change_between_still_postures_has_an_impact()
    {
        string[] still = [.. Posture.All.Where(posture => !Posture.IsAmbulating(posture))];
        var person = new SimulatedPerson("a", 4, ["waist"]);
        foreach (var posture in still.SelectMany(from => still.SelectMany(to => new[] { from, to })))
        {
            person.Activity = posture;
            Assert.All(Samples(Run(person, 3)), sample => Assert.InRange(sample.Length(), 0.65, 1.35));
        }
    }

    [Theory]
    [InlineData(25)]
    [InlineData(200)]
    public void A_fall_drops_then_hits_then_lies(int rateHz)
    {
        var person = new SimulatedPerson("a", 5, ["waist"], rateHz) { Activity = Posture.Walking };
        person.Fall("backward");
        var samples = Samples(Run(person, 4));
        var impact = samples.IndexOf(samples.MaxBy(sample => sample.Length()));
        Assert.InRange(samples[impact].Length(), 2.8, 7);
        Assert.InRange(samples[..impact].Min(sample => sample.Length()), 0, 0.6);
        Assert.InRange(samples[^1].X, 0.9, 1.05);
        Assert.Equal(Posture.Supine, person.Activity);
    }

    [Fact]
    public void Radio_links_weaken_with_distance()
    {
        static double Dbm(string posture, string from, string to) => Run(new("a", 6, [from, to], links: true) { Activity = posture }, 10)
            .SelectMany(frame => frame.Links.Single().Rssi).Average(value => value / Sample.PerRssiUnit);
        Assert.InRange(Dbm(Posture.Standing, "chest", "ankle"), -90, -77);
        Assert.InRange(Dbm(Posture.Sitting, "wrist", "thigh"), -58, -40);
        Assert.True(Dbm(Posture.Sitting, "upper_arm", "thigh") > Dbm(Posture.Standing, "upper_arm", "thigh") + 3);
    }

    [Fact]
    public void Every_activity_gives_valid_frames_and_others_are_refused()
    {
        var person = new SimulatedPerson("a", 7, Everywhere, rateHz: 10, links: true) { Battery = 0.5 };
        foreach (var activity in Posture.All.Append(SimulatedPerson.BrushingTeeth).Append(SimulatedPerson.SittingLegsMoving))
        {
            person.Activity = activity;
            Assert.All(Run(person, 4), frame => Assert.Null(FrameRules.Check(frame)));
        }

        Assert.Contains("'flying' cannot be simulated", Assert.Throws<InputException>(() => person.Activity = "flying").Message);
    }

    private static List<Frame> Run(SimulatedPerson person, int seconds) =>
        [.. Enumerable.Range(0, seconds).Select(second => person.Next(MeasuredTime.Zero + TimeSpan.FromSeconds(second)))];

    private static List<Vector3> Samples(List<Frame> frames) =>
    [
        .. frames.Select(frame => frame.Nodes[0].Acceleration!)
            .SelectMany(axes => Enumerable.Range(0, axes.Length).Select(i => new Vector3(axes.X[i], axes.Y[i], axes.Z[i]) / 1000)),
    ];

    private static Vector3 Mean(List<Vector3> samples) => samples.Aggregate(Vector3.Add) / samples.Count;
}
