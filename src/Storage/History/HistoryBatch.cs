using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.History;

/// <summary>Changes to history. Within one batch, the spans of a subject's track must not overlap each other.</summary>
public sealed class HistoryBatch
{
    internal List<SpanRow> Spans { get; } = [];

    internal List<ClearedRange> Cleared { get; } = [];

    internal Dictionary<SubjectMinute, int> Steps { get; } = [];

    public bool IsEmpty => Spans.Count == 0 && Cleared.Count == 0 && Steps.Count == 0;

    /// <summary>Adds a span where nothing is stored, or lengthens the one that starts with it.</summary>
    public void Append(int subjectKey, Track track, LabelledSpan span)
    {
        var start = span.Start;
        while (start < span.End)
        {
            var nextHour = SpanRow.HourOf(start) + SpanRow.Hour;
            var end = MeasuredTime.Min(span.End, nextHour);
            Spans.Add(new SpanRow(subjectKey, track, start.UnixMs, end.UnixMs, span.Label, span.Confidence));
            start = end;
        }
    }

    /// <summary>Puts a span in place of whatever is stored for its time.</summary>
    public void Replace(int subjectKey, Track track, LabelledSpan span)
    {
        var range = new ClearedRange(subjectKey, track, span.Start, span.End);
        if (Cleared is [.., var last] && last.IsContinuedBy(range))
        {
            Cleared[^1] = last with { To = range.To };
        }
        else
        {
            Cleared.Add(range);
        }

        Append(subjectKey, track, span);
    }

    /// <summary>The higher count stays: a minute that is decoded again has the same signal or more.</summary>
    public void CountSteps(int subjectKey, MeasuredTime minute, int steps)
    {
        var key = new SubjectMinute(subjectKey, minute);
        Steps[key] = Math.Max(steps, Steps.GetValueOrDefault(key));
    }
}

/// <summary>A stretch of a subject's track whose stored spans give way to a batch's.</summary>
internal readonly record struct ClearedRange(int SubjectKey, Track Track, MeasuredTime From, MeasuredTime To)
{
    public bool IsContinuedBy(ClearedRange next) => next.SubjectKey == SubjectKey && next.Track == Track && next.From == To;
}

internal readonly record struct SubjectMinute(int SubjectKey, MeasuredTime Minute);
