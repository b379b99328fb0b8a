using System.Runtime.CompilerServices;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recordings;

/// <summary>Lays rows into numbered slots, and cuts the slots into frames of about a second. Rows in one slot are averaged.</summary>
/// <param name="scales">For each of a row's values, the factor to a frame's fixed point.</param>
/// <param name="start">The time of slot zero.</param>
public sealed class FrameBuilder(ColumnMap map, double[] scales, string subject, MeasuredTime start, double rateHz)
{
    private const int Axes = 3;

    private readonly int slotsAFrame = Math.Max(1, (int)Math.Round(rateHz));
    private short[][] channels = [];
    private long firstSlot;
    private int slotsUsed;
    private int rowsInSlot;

    /// <summary>Returns the frame that this row could no longer be part of, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Frame? Add(long slot, ReadOnlySpan<double> values)
    {
        Frame? finished = null;
        if (slot >= firstSlot + slotsAFrame)
        {
            finished = Finish();
        }

        if (slotsUsed == 0)
        {
            Begin(slot);
        }

        var at = (int)(slot - firstSlot);
        var isNewSlot = at >= slotsUsed;
        if (isNewSlot)
        {
            rowsInSlot = 0;
        }

        rowsInSlot++;
        slotsUsed = at + 1;
        for (var i = 0; i < channels.Length; i++)
        {
            AverageInto(ref channels[i][at], values[i] * scales[i]);
        }

        return finished;
    }

    /// <summary>Null when the slots so far hold no value.</summary>
    public Frame? Finish()
    {
        if (slotsUsed == 0)
        {
            return null;
        }

        var nodes = NodeSignals();
        var links = LinkSignals();
        slotsUsed = 0;
        if (nodes.Length + links.Length == 0)
        {
            return null;
        }

        var sinceStartMs = (long)Math.Round(firstSlot * 1000 / rateHz);
        return new Frame(subject, start.PlusMs(sinceStartMs), rateHz, nodes, links);
    }

    private static bool HasValue(short[] channel) => channel.AsSpan().ContainsAnyExcept(Sample.Missing);

    private void Begin(long slot)
    {
        firstSlot = slot;
        channels = new short[scales.Length][];
        for (var i = 0; i < channels.Length; i++)
        {
            channels[i] = new short[slotsAFrame];
            channels[i].AsSpan().Fill(Sample.Missing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AverageInto(ref short sample, double value)
    {
        if (sample == Sample.Missing)
        {
            sample = Sample.Quantize(value);
        }
        else if (!double.IsNaN(value))
        {
            sample = Sample.Quantize(sample + ((value - sample) / rowsInSlot));
        }
    }

    /// <summary>The channels stand in the order of <see cref="ColumnMap.ValueColumns"/>.</summary>
    private NodeSignal[] NodeSignals()
    {
        var nodes = new List<NodeSignal>(map.Nodes.Length);
        var rotationChannel = Axes * map.Nodes.Length;
        for (var i = 0; i < map.Nodes.Length; i++)
        {
            Triaxial? rotation = null;
            if (map.Nodes[i].Rotation is not null)
            {
                rotation = TriaxialFrom(rotationChannel);
                rotationChannel += Axes;
            }

            if (HasValue(channels[Axes * i]))
            {
                nodes.Add(new NodeSignal(map.Nodes[i].Name) { Acceleration = TriaxialFrom(Axes * i), Rotation = rotation });
            }
        }

        return [.. nodes];
    }

    private LinkSignal[] LinkSignals()
    {
        var links = new List<LinkSignal>();
        var firstChannel = channels.Length - map.Links.Length;
        for (var i = 0; i < map.Links.Length; i++)
        {
            var rssi = UsedPartOf(firstChannel + i);
            if (HasValue(rssi))
            {
                links.Add(new LinkSignal(map.Links[i].From, map.Links[i].To, rssi));
            }
        }

        return [.. links];
    }

    private Triaxial TriaxialFrom(int channel) => new(UsedPartOf(channel), UsedPartOf(channel + 1), UsedPartOf(channel + 2));

    private short[] UsedPartOf(int channel) => slotsUsed == slotsAFrame ? channels[channel] : channels[channel][..slotsUsed];
}
