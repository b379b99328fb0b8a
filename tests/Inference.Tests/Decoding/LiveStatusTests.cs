using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Inference.Tests.Clocks;

namespace BsnCloud.Inference.Tests.Decoding;

public class LiveStatusTests
{
    [Fact]
    public async Task Field_case_21_the_last_posture_does_not_stay_live_over_a_frozen_sensor()
    {
        static short[] Repeated(short value) => [.. Enumerable.Repeat(value, 50)];
        var frozen = new NodeSignal("waist") { Acceleration = new Triaxial(Repeated(310), Repeated(-120), Repeated(1270)) };
        var frames = Bedside.OnTime(new Scene("a", 1, "waist").Do(Posture.Walking, 70))
            .Select((sent, second) => second < 20 ? sent : sent with { Frame = sent.Frame with { Nodes = [frozen] } })
            .ToList();
        var bedside = new Bedside();

        await bedside.PlayAsync(frames, until: 20);
        Assert.Equal(Posture.Walking, bedside.Status!.Posture);
        await bedside.PlayAsync(frames, until: 70);

        Assert.True(Assert.Single(bedside.Faults).HidesFalls);
        Assert.Equal(Posture.Unknown, bedside.Status.Posture);
    }
}
