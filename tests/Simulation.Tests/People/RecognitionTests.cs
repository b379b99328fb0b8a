using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Simulation.Tests.People;

/// <summary>
/// The demo and the load generator rely on the default decoder, which was trained on real people, seeing what is simulated.
/// </summary>
public class RecognitionTests
{
    private const long Noon = 1_797_854_400_000;
    private const int People = 10;

    private static readonly string[] Day =
    [
        Posture.Standing, Posture.Walking, Posture.Sitting, Posture.Reclining, Posture.Supine, Posture.LyingLeft, Posture.Prone,
        Posture.LyingRight,
        Posture.Sitting, Posture.Standing, Posture.StairsUp, Posture.Walking, Posture.StairsDown, Posture.Running, Posture.Standing,
        Posture.Supine,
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
            var timeline = Timeline.Of(Live(
                new("a", seed, nodes.Split(',')), Day.Select(posture => (Action<SimulatedPerson>)(person => person.Activity = posture))));
            Assert.Empty(timeline.Falls);
            seen.AddRange(
                Day.Select((truth, i) => (truth, timeline.Postures.Find(span => span.EndMs > Noon + (i * 20_000) + 14_000).Label)));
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
            let frames = Live(
                new("a", seed, nodes.Split(','), rateHz), [person => person.Activity = before, person => person.Fall(direction)])
            where Timeline.Of(frames).Falls is not [{ AtMs: > Noon + 20_000 and < Noon + 21_500 }]
            select (seed, before, direction);
        Assert.Empty(missed);
    }

    [Theory]
    [InlineData(Posture.Supine)]
    [InlineData(Posture.NotWorn)]
    public void A_sleeper_is_told_from_a_sensor_on_a_table(string activity) => Assert.All(Enumerable.Range(0, 3), seed =>
    {
        var person = new SimulatedPerson("a", seed, ["chest", "thigh"]) { Activity = activity };
        Assert.Equal(
            activity, Timeline.Of(Enumerable.Range(0, 3000).Select(second => person.Next(Noon + (second * 1000)))).Postures[^1].Label);
    });

    private static IEnumerable<Frame> Live(SimulatedPerson person, IEnumerable<Action<SimulatedPerson>> everyTwentySeconds) =>
        everyTwentySeconds.SelectMany((act, bout) =>
        {
            act(person);
            return Enumerable.Range(bout * 20, 20).Select(second => person.Next(Noon + (second * 1000)));
        });
}
