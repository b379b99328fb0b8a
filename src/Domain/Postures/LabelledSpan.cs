namespace BsnCloud.Domain.Postures;

/// <summary>A stretch of measured time, in Unix milliseconds and without its end, with a posture or a bout label.</summary>
public readonly record struct LabelledSpan(long StartMs, long EndMs, string Label, float Confidence)
{
    public long DurationMs => EndMs - StartMs;

    /// <summary>Whether <paramref name="next"/> has this label and starts where this ends.</summary>
    public bool IsContinuedBy(LabelledSpan next) => next.StartMs == EndMs && next.Label == Label;

    /// <summary>Joins a continuation; the confidence is the mean over time.</summary>
    public LabelledSpan Join(LabelledSpan next) => this with
    {
        EndMs = next.EndMs,
        Confidence = (float)((((double)Confidence * DurationMs) + ((double)next.Confidence * next.DurationMs)) / (next.EndMs - StartMs)),
    };
}
