using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

internal enum Likeness
{
    Unknown,
    Same,
    Different,
}

/// <summary>
/// The first samples of a stream's latest frames, packed small. They tell signal that is sent again, however it is cut or
/// dated, from new signal.
/// </summary>
internal sealed class Marks
{
    private const int Kept = 24;
    private const int SamplesAMark = 4;

    private readonly Mark[] marks = new Mark[Kept];
    private int added;

    private ReadOnlySpan<Mark> All => marks.AsSpan(0, Math.Min(added, Kept));

    /// <summary>How two frames of one node compare where the later one starts.</summary>
    public static Likeness Compare(Frame earlier, Frame later) =>
        ValueAt(later.Nodes[0], 0) is { } value ? Compare(earlier, new Mark(later.Start, value)) : Likeness.Unknown;

    public void Add(NodeSignal signal, MeasuredTime start)
    {
        if (ValueAt(signal, 0) is { } value)
        {
            marks[added % Kept] = new Mark(start, value);
            added = added == (2 * Kept) - 1 ? Kept : added + 1;
        }
    }

    public void Clear() => added = 0;

    /// <summary>How a frame of one node compares with what was marked for the same time.</summary>
    public Likeness Compare(Frame frame)
    {
        foreach (var mark in All)
        {
            var likeness = Compare(frame, mark);
            if (likeness != Likeness.Unknown)
            {
                return likeness;
            }
        }

        return Likeness.Unknown;
    }

    /// <summary>Whether the signal holds marked samples, at whatever time.</summary>
    public bool AreEchoedIn(NodeSignal signal)
    {
        for (var index = 0; index < signal.SampleCount; index++)
        {
            var value = ValueAt(signal, index);
            foreach (var mark in All)
            {
                if (mark.Value == value)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static Likeness Compare(Frame frame, Mark mark)
    {
        var index = Math.Round((mark.At - frame.Start).TotalSeconds * frame.RateHz);
        if (index < 0 || index >= frame.SampleCount || ValueAt(frame.Nodes[0], (int)index) is not { } value)
        {
            return Likeness.Unknown;
        }

        return value == mark.Value ? Likeness.Same : Likeness.Different;
    }

    private static long? ValueAt(NodeSignal signal, int index)
    {
        if (signal.Acceleration is not { } axes || index + SamplesAMark > axes.X.Length)
        {
            return null;
        }

        const long prime = 1_000_003;
        var value = 0L;
        for (var i = index; i < index + SamplesAMark; i++)
        {
            value = unchecked((value * prime) + axes.X[i]);
            value = unchecked((value * prime) + axes.Y[i]);
            value = unchecked((value * prime) + axes.Z[i]);
        }

        return value;
    }

    private readonly record struct Mark(MeasuredTime At, long Value);
}
