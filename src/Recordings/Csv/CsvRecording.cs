using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recordings.Files;
using static System.FormattableString;

namespace BsnCloud.Recordings.Csv;

/// <summary>A CSV file of samples, in the recording format or as a vendor's tool saves it.</summary>
internal sealed class CsvRecording(RecordingFile file, RecordingText text, CsvLayout layout) : Recording(file)
{
    /// <summary>Ten years. A stamp beyond it is garbled.</summary>
    private const double LongestSeconds = 10 * 365 * 86_400.0;

    /// <summary>Rows may be out of order by this much, beyond the jitter. Such a row is averaged with the one before it.</summary>
    private const double LongestStepBackSeconds = 1;

    private readonly string path = file.Path;
    private readonly Timing timing = layout.Timing;

    public override string Description { get; } = layout.Describe();

    public override IReadOnlyList<string> Nodes { get; } = layout.Nodes;

    public override bool IsVendorFile => layout.IsVendorFile;

    public static CsvRecording Open(RecordingFile file, RecordingOptions options)
    {
        var text = new RecordingText(file);
        return new CsvRecording(file, text, CsvLayout.Detect(file.Path, text, options));
    }

    public override IEnumerable<Frame> Frames(string subject = "", MeasuredTime start = default)
    {
        text.Skip(layout.Shape.DataOffset);
        using var rows = new RowReader(path, layout.Shape, layout.Map, text);

        // Several rows are averaged into one sample, to bring a fast sensor within the highest rate.
        var rowsASample = (int)Math.Ceiling(timing.RateHz / FrameRules.MaxRateHz);
        var builder = new FrameBuilder(layout.Map, layout.Map.Scales(layout.Unit), subject, start, timing.RateHz / rowsASample);
        var firstTime = 0.0;
        var slot = -1L;
        while (NextNewRow(rows))
        {
            if (Samples == 1)
            {
                firstTime = rows.Time;
            }

            slot = SlotOf((rows.Time - firstTime) * timing.SecondsPerUnit, slot, rows);
            if (rows.Label.Length > 0)
            {
                AddLabel(new LabelledSpan(TimeOf(slot, start), TimeOf(slot + 1, start), rows.Label, Confidence: 1));
            }

            if (builder.Add(slot / rowsASample, rows.Values) is { } frame)
            {
                yield return frame;
            }
        }

        if (builder.Finish() is { } last)
        {
            yield return last;
        }
    }

    /// <summary>Passes over a row that was written twice. Only its stamp tells it from a sensor that lies still.</summary>
    private bool NextNewRow(RowReader rows)
    {
        var usesStamps = timing.SecondsPerUnit > 0;
        while (rows.Next())
        {
            Samples++;
            if (!usesStamps || !rows.IsRepeat)
            {
                return true;
            }
        }

        return false;
    }

    private long SlotOf(double seconds, long slotBefore, RowReader rows)
    {
        var nextSlot = slotBefore + 1;
        var secondsAhead = seconds - (nextSlot / timing.RateHz);
        if (Math.Abs(secondsAhead) <= timing.ToleranceSeconds)
        {
            return nextSlot;
        }

        if (seconds > LongestSeconds)
        {
            throw rows.TimeFault("the time jumps ahead by years");
        }

        if (secondsAhead > 0)
        {
            return Math.Max(nextSlot, (long)Math.Round(seconds * timing.RateHz));
        }

        if (secondsAhead > -LongestStepBackSeconds - timing.ToleranceSeconds)
        {
            return slotBefore;
        }

        throw rows.TimeFault(Invariant($"the time goes back by {-secondsAhead:0.###} s. Sort the rows by time, or split the file there"));
    }

    private MeasuredTime TimeOf(long slot, MeasuredTime start) => start.PlusMs((long)Math.Round(slot * 1000 / timing.RateHz));

    private void AddLabel(LabelledSpan span)
    {
        var continuesLast = Labels.Count > 0 && Labels[^1].Label == span.Label && Labels[^1].End >= span.Start;
        if (continuesLast)
        {
            Labels[^1] = Labels[^1] with { End = span.End };
        }
        else
        {
            Labels.Add(span);
        }
    }
}
