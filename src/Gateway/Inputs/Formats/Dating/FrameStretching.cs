using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Dating;

internal static class FrameStretching
{
    /// <summary>
    /// Spreads a frame's samples over a range by changing its rate. Only where no frame may have that rate are some repeated or left out.
    /// </summary>
    public static Frame Over(Frame frame, MeasuredRange range)
    {
        var seconds = Math.Max(1, range.To.MsSince(range.From)) / 1000.0;
        var hasMotion = Array.Exists(frame.Nodes, node => node.Acceleration is not null || node.Rotation is not null);
        var slowestHz = hasMotion ? FrameRules.MinRateHz : FrameRules.MinSlowRateHz;
        var fewest = (int)Math.Ceiling(seconds * slowestHz);
        var most = Math.Max(fewest, (int)(seconds * FrameRules.MaxRateHz));
        var count = frame.SampleCount;
        var fitting = Math.Clamp(count, fewest, most);
        var hasNodeSamples = Array.Exists(frame.Nodes, node => node.SampleCount > 0);
        if (fitting != count && hasNodeSamples)
        {
            frame = frame with { Nodes = Array.ConvertAll(frame.Nodes, node => Resample(node, count, fitting)) };
        }

        var rateHz = Math.Clamp(frame.SampleCount / seconds, slowestHz, FrameRules.MaxRateHz);
        return frame with { Start = range.From, RateHz = rateHz };
    }

    private static NodeSignal Resample(NodeSignal node, int from, int to) => node with
    {
        Acceleration = Resample(node.Acceleration, from, to),
        Rotation = Resample(node.Rotation, from, to),
        TiltCodes = node.TiltCodes is null ? null : Nearest(node.TiltCodes, from, to),
        States = node.States is null ? null : Nearest(node.States, from, to),
    };

    private static Triaxial? Resample(Triaxial? axes, int from, int to) =>
        axes is null ? null : new Triaxial(Nearest(axes.X, from, to), Nearest(axes.Y, from, to), Nearest(axes.Z, from, to));

    /// <summary>Makes <paramref name="to"/> samples of every <paramref name="from"/>.</summary>
    private static T[] Nearest<T>(T[] samples, int from, int to)
    {
        var picked = new T[(int)Math.Ceiling((double)samples.Length * to / from)];
        for (var i = 0; i < picked.Length; i++)
        {
            var nearest = (int)((i + 0.5) * from / to);
            picked[i] = samples[Math.Min(nearest, samples.Length - 1)];
        }

        return picked;
    }
}
