using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Simulation.Tests.People;

/// <summary>
/// The demo and the load generator rely on the default decoder, which was trained on real people, seeing what is simulated.
/// </summary>
public class RecognitionTests
{
    private const int People = 10;
    private const int BoutSeconds = 20;

    private static readonly MeasuredTime Noon = new(1_797_854_400_000);

    private static readonly string[] Day =
    [
        Posture.Standing, Posture.Walking, Posture.Sitting, Posture.Reclining, Posture.Supine, Posture.LyingLeft, Posture.Prone,
        Posture.LyingRight, Posture.Sitting, Posture.Standing, Posture.StairsUp, Posture.Walking, Posture.StairsDown, Posture.Running,
        Posture.Standing, Posture.Supine,
    ];

    [Theory]
    [InlineData("chest,thigh")]
    [InlineData("waist,thigh")]
    [InlineData("chest,thigh,ankle")]
    public void Postures_are_recognized_and_no_transition_is_a_fall(string nodes)
    {
        var seen = new List<(string Truth, string Found)>();
        foreach (var seed in Enumerable.Range(0, People))
        {
            var timeline = Timeline.Of(Live(new("a", seed, nodes.Split(',')), Day.Select(Doing)));
            Assert.Empty(timeline.Falls);
            for (var bout = 0; bout < Day.Length; bout++)
            {
                var settled = At((bout * BoutSeconds) + 14);
                seen.Add((Day[bout], timeline.Postures.Find(span => span.End > settled).Label));
            }
        }

        var wrong = seen.Where(pair => pair.Found != pair.Truth).CountBy(pair => pair).ToList();
        Assert.True(wrong.Sum(pair => pair.Value) <= seen.Count / 20, string.Join(", ", wrong));
    }

    [Theory]
    [InlineData("waist", 50)]
    [InlineData("chest,thigh", 50)]
    [InlineData("chest,thigh,ankle", 25)]
    public void Each_fall_is_found_once(string nodes, int rateHz)
    {
        var missed =
            from seed in Enumerable.Range(0, People)
            from before in new[] { Posture.Standing, Posture.Walking, Posture.Sitting }
            from direction in new[] { "forward", "backward", "left", "right" }
            let frames = Live(new("a", seed, nodes.Split(','), rateHz), [Doing(before), person => person.Fall(direction)])
            let falls = Timeline.Of(frames).Falls
            where !(falls is [var fall] && fall.At > At(20) && fall.At < At(21.5))
            select (seed, before, direction);
        Assert.Empty(missed);
    }

    [Theory]
    [InlineData(Posture.Supine)]
    [InlineData(Posture.NotWorn)]
    public void A_sleeper_is_told_from_a_sensor_on_a_table(string activity) => Assert.All(Enumerable.Range(0, 3), seed =>
    {
        var person = new SimulatedPerson("a", seed, ["chest", "thigh"]) { Activity = activity };
        var frames = Enumerable.Range(0, 3000).Select(second => person.Next(At(second)));
        Assert.Equal(activity, Timeline.Of(frames).Postures[^1].Label);
    });

    private static MeasuredTime At(double seconds) => Noon + TimeSpan.FromSeconds(seconds);

    private static Action<SimulatedPerson> Doing(string activity) => person => person.Activity = activity;

    private static IEnumerable<Frame> Live(SimulatedPerson person, IEnumerable<Action<SimulatedPerson>> bouts) =>
        bouts.SelectMany((begin, bout) =>
        {
            begin(person);
            return Enumerable.Range(bout * BoutSeconds, BoutSeconds).Select(second => person.Next(At(second)));
        });
}
