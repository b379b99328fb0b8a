using System.Runtime.CompilerServices;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recordings;

/// <summary>Lays rows into numbered slots, and cuts the slots into frames of about a second. Rows in one slot are averaged.</summary>
/// <param name="scales">For each of a row's values, the factor to a frame's fixed point.</param>
public sealed class FrameBuilder(ColumnMap map, double[] scales, string subject, long startMs, double rateHz)
{
    private readonly int capacity = Math.Max(1, (int)Math.Round(rateHz));
    private short[][] channels = [];
    private long firstSlot;
    private int count;
    private int rowsInSlot;

    /// <summary>Returns the frame that this row could no longer be part of, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Frame? Add(long slot, ReadOnlySpan<double> values)
    {
        var finished = count > 0 && slot >= firstSlot + capacity ? Finish() : null;
        if (count == 0)
        {
            (firstSlot, channels) = (slot, new short[scales.Length][]);
            foreach (ref var channel in channels.AsSpan())
            {
                (channel = new short[capacity]).AsSpan().Fill(Sample.Missing);
            }
        }

        var at = (int)(slot - firstSlot);
        (rowsInSlot, count) = (at < count ? rowsInSlot + 1 : 1, at + 1);
        for (var i = 0; i < channels.Length; i++)
        {
            ref var sample = ref channels[i][at];
            var value = values[i] * scales[i];
            sample = sample == Sample.Missing ? Sample.Quantize(value) : double.IsNaN(value) ? sample
                : Sample.Quantize(sample + ((value - sample) / rowsInSlot));
        }

        return finished;
    }

    /// <summary>Null when the slots so far hold no value.</summary>
    public Frame? Finish()
    {
        if (count == 0)
        {
            return null;
        }

        short[] Channel(int index) => count == capacity ? channels[index] : channels[index][..count];
        Triaxial Axes(int first) => new(Channel(first), Channel(first + 1), Channel(first + 2));
        var (nodes, links, next) = (new List<NodeSignal>(map.Nodes.Length), new List<LinkSignal>(), 3 * map.Nodes.Length);
        for (var i = 0; i < map.Nodes.Length; i++)
        {
            var rotation = map.Nodes[i].Rotation is null ? null : Axes((next += 3) - 3);
            if (channels[3 * i].AsSpan().ContainsAnyExcept(Sample.Missing))
            {
                nodes.Add(new NodeSignal(map.Nodes[i].Name) { Acceleration = Axes(3 * i), Rotation = rotation });
            }
        }

        foreach (var link in map.Links)
        {
            if (Channel(next++) is var rssi && rssi.AsSpan().ContainsAnyExcept(Sample.Missing))
            {
                links.Add(new LinkSignal(link.From, link.To, rssi));
            }
        }

        count = 0;
        return nodes.Count + links.Count == 0
            ? null
            : new Frame(subject, startMs + (long)Math.Round(firstSlot * 1000 / rateHz), rateHz, [.. nodes], [.. links]);
    }
}
