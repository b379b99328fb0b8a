using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Inference.Tests.Clocks;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Tests.Decoding;

public class InterruptedFallTests
{
    private const int FallSecond = 20;

    private readonly Bedside bedside = new();
    private readonly List<Sent> frames = Bedside.OnTime(new Scene("a", 1, "waist").Do(Posture.Walking, FallSecond).Fall(20));

    [Fact]
    public async Task Field_case_24_a_sensor_that_dies_just_after_the_impact_raises_a_fall_in_doubt()
    {
        const int samplesAfter = 10;
        var samples = frames.SelectMany(sent => Enumerable.Range(0, 50).Select(index => Strength(sent.Frame, index))).ToList();
        var (second, kept) = Math.DivRem(samples.IndexOf(samples.Max()) + samplesAfter, 50);
        var last = frames[second] with { Frame = frames[second].Frame.Slice(0, kept + 1) };

        await bedside.PlayAsync([.. frames[..second], last], until: 60);

        var (fall, raisedAt) = Assert.Single(bedside.Falls);
        Assert.NotNull(fall.Doubt);
        Assert.InRange(raisedAt - Bedside.SecondOf(fall.At), 0, 12);
    }

    [Fact]
    public async Task A_signal_that_ends_in_a_walk_raises_none()
    {
        await bedside.PlayAsync(frames[..FallSecond], until: 60);
        Assert.Empty(bedside.Falls);
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(2.2)]
    [InlineData(3.2)]
    public async Task Field_case_26_settings_that_change_just_after_an_impact_lose_no_fall(double secondsAfter)
    {
        await bedside.PlayAsync(frames, FallSecond + secondsAfter);
        bedside.Configure(new RecognizerSettings { Layout = new BodyLayout("body", [new NodeSetup("spare", "thigh")]) });
        await bedside.PlayAsync(frames, until: 40);

        Assert.Null(Assert.Single(bedside.Falls).Fall.Doubt);
    }

    private static double Strength(Frame frame, int index)
    {
        var (x, y, z) = frame.Nodes[0].Acceleration!;
        return Math.Pow(x[index], 2) + Math.Pow(y[index], 2) + Math.Pow(z[index], 2);
    }
}
