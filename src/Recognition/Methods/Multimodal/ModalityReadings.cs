using System.Numerics;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>Reads each of the <see cref="Modalities"/> from one tick.</summary>
internal static class ModalityReadings
{
    /// <summary>The paper's "mg" are its converter's counts: its thresholds put one g at about 60 of them.</summary>
    private const float CountsPerG = 60;
    private const float CountsWhenLevel = 520;

    /// <summary>The paper samples at 20 Hz. Two of its samples span a block of five of ours.</summary>
    private const int PaperSamplesPerTick = 10;
    private const int Block = 5;
    private const int PaperAxes = 2;

    // Both scales of signal strength are laid so that a middling link, -70 dBm or a count of 20, reads the paper's 90.
    private const float ProximityAtZeroDbm = 20;
    private const float ProximityAtZeroCount = 130;
    private const float ProximityPerCount = 2;

    /// <summary>C: the mean change between samples, over the forward and the vertical axis.</summary>
    public static float Activity(NodeTrack? thigh)
    {
        if (thigh is null)
        {
            return Modalities.Absent;
        }

        // The second half of the block before the tick is the sample that the first change is measured from.
        var samples = thigh.Acceleration.Window(Block + SampleTrack.PerTick);
        var before = thigh.Orientation.ToBody(PaperSample(samples, 1));
        var changes = 0f;
        for (var index = 2; index < 2 + PaperSamplesPerTick; index++)
        {
            var sample = thigh.Orientation.ToBody(PaperSample(samples, index));
            changes += Math.Abs(sample.X - before.X) + Math.Abs(sample.Z - before.Z);
            before = sample;
        }

        return CountsPerG * changes / (PaperAxes * PaperSamplesPerTick);
    }

    /// <summary>X: the mean over every link's values in the tick.</summary>
    public static float Proximity(BodySignal signal)
    {
        var sum = 0f;
        var count = 0;
        foreach (var frame in signal.Frames)
        {
            foreach (var link in frame.Links)
            {
                foreach (var value in ValuesInTick(link, frame, signal))
                {
                    if (value != Sample.Missing)
                    {
                        sum += ProximityOf((float)(value / Sample.PerRssiUnit));
                        count++;
                    }
                }
            }
        }

        return count == 0 ? Modalities.Absent : sum / count;
    }

    /// <summary>R and K: what the axis along the limb reads.</summary>
    public static float Orientation(NodeTrack? node) =>
        node is { Orientation.HasUp: true } ? CountsWhenLevel - (CountsPerG * node.Gravity.Z) : Modalities.Absent;

    /// <summary>The mean of the first or the second half of a block. They share its middle sample.</summary>
    private static Vector3 PaperSample(ReadOnlySpan<Vector4> samples, int index)
    {
        var block = samples.Slice(index / 2 * Block, Block);
        var whole = index % 2 == 0 ? block[0] + block[1] : block[3] + block[4];
        var total = (block[2] / 2) + whole;
        return total.AsVector3() / (Block / 2f);
    }

    /// <summary>A link's values are spread evenly over their frame, whatever its rate.</summary>
    private static ReadOnlySpan<short> ValuesInTick(LinkSignal link, Frame frame, BodySignal signal)
    {
        var perMs = (double)link.Rssi.Length / Math.Max(1, frame.End.MsSince(frame.Start));
        var first = (int)Math.Max(0, signal.Start.MsSince(frame.Start) * perMs);
        var end = (int)Math.Min(link.Rssi.Length, Math.Ceiling(signal.End.MsSince(frame.Start) * perMs));
        return link.Rssi.AsSpan(first..end);
    }

    /// <summary>A negative value is dBm. Any other is a radio's own count, which grows with the signal from zero to about 30.</summary>
    private static float ProximityOf(float rssi) =>
        rssi < 0 ? ProximityAtZeroDbm - rssi : ProximityAtZeroCount - (ProximityPerCount * rssi);
}
