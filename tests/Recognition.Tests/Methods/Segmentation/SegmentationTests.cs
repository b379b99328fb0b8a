using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests.Methods.Segmentation;

public sealed class SegmentationTests
{
    [Fact]
    public void Segmentation_finds_a_walk_ignores_a_twitch_and_listens_to_a_gyroscope()
    {
        short[] Swing(int amplitude, int samples) =>
            [.. Enumerable.Range(0, 50).Select(i => (short)(i < samples ? amplitude * Math.Sin(i * Math.PI / 12.5) : 0))];
        Frame Turning(Frame frame, int amplitude) =>
            frame with { Nodes = [frame.Nodes[0] with { Rotation = new(Swing(amplitude, 50), Swing(0, 0), Swing(0, 0)) }] };
        var frames = Of("waist", (Standing, 20), (Walking, 20), (Standing, 50)).Select((frame, second) => second switch
        {
            8 => frame.Mapped(axes => axes with { X = [.. axes.X.Zip(Swing(400, 8), (still, twitch) => (short)(still + twitch))] }),
            >= 70 and < 80 => Turning(frame, 900),
            >= 60 => Turning(frame, 0),
            _ => frame,
        });

        var bouts = Timeline.Of(frames).Bouts;

        Assert.Equal([Bout.Rest, Bout.Activity, Bout.Rest, Bout.Activity, Bout.Rest], bouts.Select(bout => bout.Label));
        Assert.Equal([21.0, 42, 70, 80, 90], bouts.Select(bout => bout.End.MsSince(Start) / 1000.0), (a, b) => Math.Abs(a - b) <= 1.6);
    }
}
