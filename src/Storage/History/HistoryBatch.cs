using BsnCloud.Domain.Postures;

namespace BsnCloud.Storage.History;

/// <summary>Changes to history. Within one batch, the spans of a subject's track must not overlap each other.</summary>
public sealed class HistoryBatch
{
    internal List<SpanRow> Spans { get; } = [];

    internal List<(int SubjectKey, Track Track, long FromMs, long ToMs)> Cleared { get; } = [];

    internal Dictionary<(int SubjectKey, long MinuteMs), int> Steps { get; } = [];

    public bool IsEmpty => Spans.Count == 0 && Cleared.Count == 0 && Steps.Count == 0;

    /// <summary>Adds a span where nothing is stored, or lengthens the one that starts with it.</summary>
    public void Append(int subjectKey, Track track, LabelledSpan span)
    {
        for (var start = span.StartMs; start < span.EndMs; start = SpanRow.HourOf(start) + SpanRow.HourMs)
        {
            var end = Math.Min(span.EndMs, SpanRow.HourOf(start) + SpanRow.HourMs);
            Spans.Add(new SpanRow(subjectKey, track, start, end, span.Label, span.Confidence));
        }
    }

    /// <summary>Puts a span in place of whatever is stored for its time.</summary>
    public void Replace(int subjectKey, Track track, LabelledSpan span)
    {
        if (Cleared.Count > 0 && Cleared[^1] is var last && (last.SubjectKey, last.Track, last.ToMs) == (subjectKey, track, span.StartMs))
        {
            Cleared[^1] = last with { ToMs = span.EndMs };
        }
        else
        {
            Cleared.Add((subjectKey, track, span.StartMs, span.EndMs));
        }

        Append(subjectKey, track, span);
    }

    /// <summary>The higher count stays: a minute that is decoded again has the same signal or more.</summary>
    public void CountSteps(int subjectKey, long minuteMs, int steps) =>
        Steps[(subjectKey, minuteMs)] = Math.Max(steps, Steps.GetValueOrDefault((subjectKey, minuteMs)));
}
