using BsnCloud.Domain.Postures;
using BsnCloud.Recognition;
using BsnCloud.Storage.History;

namespace BsnCloud.Inference.Decoding;

/// <summary>One track's spans until they are written. The last stays, so that its row is lengthened and not followed by another.</summary>
internal sealed class TrackBuffer(int subjectKey, Track track)
{
    private readonly List<LabelledSpan> spans = [];

    public bool IsDirty { get; private set; }

    public void Add(LabelledSpan span)
    {
        // A new decoder, or a clock that was set back, goes over the same time again: its word counts.
        while (spans.Count > 0 && spans[^1].EndMs > span.StartMs)
        {
            spans[^1] = spans[^1] with { EndMs = span.StartMs };
            spans.RemoveRange(spans.Count - 1, spans[^1].DurationMs > 0 ? 0 : 1);
        }

        Timeline.Append(spans, span);
        IsDirty = true;
    }

    /// <param name="horizonMs">Before this, something else may be stored, and must be replaced.</param>
    public void Write(HistoryBatch batch, long horizonMs)
    {
        if (!IsDirty)
        {
            return;
        }

        foreach (var span in spans)
        {
            if (span.StartMs < horizonMs)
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
        if (last.StartMs >= horizonMs)
        {
            spans.Add(last with { StartMs = Math.Max(last.StartMs, SpanRow.HourOf(last.EndMs - 1)) });
        }

        IsDirty = false;
    }

    /// <summary>After a write: someone else is about to change the last row.</summary>
    public void Detach() => spans.RemoveRange(0, IsDirty ? 0 : spans.Count);
}
