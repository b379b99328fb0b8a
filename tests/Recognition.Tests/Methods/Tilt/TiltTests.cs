using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Methods.Tilt;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests.Methods.Tilt;

public sealed class TiltTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(5, false)]
    public void Tilt_codes_raise_the_alarm_only_when_lying_follows_standing_at_once(int secondsSeated, bool alarms)
    {
        static IEnumerable<NodeSignal[]> Held(int seconds, byte trunk, byte thigh, byte shin) => Enumerable.Repeat<NodeSignal[]>(
            [new("chest") { TiltCodes = [trunk] }, new("thigh") { TiltCodes = [thigh] }, new("ankle") { TiltCodes = [shin] }], seconds);
        NodeSignal[][] sent = [.. Held(5, 0, 0, 0), .. Held(secondsSeated, 0, 1, 0), .. Held(5, 0b0100, 0b0100, 0b0100)];
        var frames = sent.Select((nodes, second) => new Frame("a", Second(second), 1, nodes, []));

        var timeline = Timeline.Of(frames, new RecognizerSettings { Decoder = DecoderName.TiltTable });

        Assert.Equal(alarms ? [Standing, LyingLeft] : [Standing, Sitting, LyingLeft], timeline.Postures.Select(span => span.Label));
        Assert.Equal(alarms ? 1 : 0, timeline.Falls.Count);
    }

    [Fact]
    public void The_planner_arrives_at_the_papers_figures_and_follows_its_inputs()
    {
        var paper = new NetworkPlan();
        var larger = new NetworkPlan { Nodes = 7, DriftNanoseconds = 200 };

        Assert.Equal((156, 1.536, 651), (paper.FramesBetweenSyncs, paper.LatencyMs, paper.MostPosturesPerSecond));
        Assert.Equal(46, paper.NodeMilliwatts(651, shareOfOnes: 1), 0.1);
        Assert.Equal((78, 3.072, 325), (larger.FramesBetweenSyncs, larger.LatencyMs, larger.MostPosturesPerSecond));
    }
}
