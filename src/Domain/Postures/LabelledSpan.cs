using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Postures;

/// <summary>A stretch of measured time, without its end, with a posture or a bout label.</summary>
public readonly record struct LabelledSpan(MeasuredTime Start, MeasuredTime End, string Label, float Confidence)
{
    public long DurationMs => End.MsSince(Start);

    /// <summary>Whether <paramref name="next"/> has this label and starts where this ends.</summary>
    public bool IsContinuedBy(LabelledSpan next) => next.Start == End && next.Label == Label;

    /// <summary>Joins a continuation; the confidence is the mean over time.</summary>
    public LabelledSpan Join(LabelledSpan next)
    {
        var weighted = ((double)Confidence * DurationMs) + ((double)next.Confidence * next.DurationMs);
        return this with { End = next.End, Confidence = (float)(weighted / next.End.MsSince(Start)) };
    }
}
