using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Storage.History;

namespace BsnCloud.Inference.Decoding;

/// <summary>One track's spans until they are written. The last stays, so that its row is lengthened and not followed by another.</summary>
internal sealed class TrackBuffer(int subjectKey, Track track)
{
    private readonly List<LabelledSpan> spans = [];

    public bool HasUnwritten { get; private set; }

    public void Add(LabelledSpan span)
    {
        // A new decoder, or a clock that was set back, goes over the same time again: its word counts.
        while (spans.Count > 0 && spans[^1].End > span.Start)
        {
            if (spans[^1].Start < span.Start)
            {
                spans[^1] = spans[^1] with { End = span.Start };
            }
            else
            {
                spans.RemoveAt(spans.Count - 1);
            }
        }

        Timeline.Append(spans, span);
        HasUnwritten = true;
    }

    /// <param name="horizon">Before this, something else may be stored, and must be replaced.</param>
    public void Write(HistoryBatch batch, MeasuredTime horizon)
    {
        if (!HasUnwritten)
        {
            return;
        }

        foreach (var span in spans)
        {
            if (span.Start < horizon)
            {
                batch.Replace(subjectKey, track, span);
            }
            else
            {
                batch.Append(subjectKey, track, span);
            }
        }

        var last = spans[^1];
        spans.Clear();
        HasUnwritten = false;
        if (last.Start >= horizon)
        {
            // Rows are cut at each hour, and only the last one can still grow.
            var lastHour = last.End.PlusMs(-1).FloorTo(TimeSpan.FromHours(1));
            spans.Add(last with { Start = MeasuredTime.Max(last.Start, lastHour) });
        }
    }

    /// <summary>After a write: someone else is about to change the last row.</summary>
    public void Detach()
    {
        if (!HasUnwritten)
        {
            spans.Clear();
        }
    }
}
