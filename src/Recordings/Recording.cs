using System.Numerics;
using System.Text.RegularExpressions;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recordings;

/// <summary>
/// A CSV file of samples, in the recording format or as a vendor's tool saves it. Its first rows tell how to read the rest.
/// </summary>
public sealed partial class Recording : IDisposable
{
    private const string UsualPlacement = "waist";
    private const double LongestSeconds = 10 * 365 * 86_400.0;

    private readonly string path;
    private readonly RecordingText text;
    private readonly TableShape shape;
    private readonly ColumnMap map;
    private readonly Timing timing;
    private readonly AccelerationUnit unit;

    /// <summary>How many rows are averaged into one sample, to bring a fast sensor within the highest rate.</summary>
    private readonly int rowsASample;

    private Recording(string path, RecordingText text, RecordingOptions options)
    {
        (this.path, this.text) = (path, text);
        shape = TableShape.Find(path, text.Head);
        if (EpochCounts().IsMatch(shape.Title) && options.Columns is null)
        {
            throw new InputException(
                $"{path}: these are activity counts per epoch, not raw acceleration. In ActiLife, export the raw data as CSV.");
        }

        map = ColumnMap.Of(path, shape, options);
        var (times, rows, isDate) = Preview();
        timing = Timing.Detect(path, map.Time is null ? null : times, isDate, map.Time is { } time ? map.Names[time] : "",
            shape.Title, options);
        if (map.Nodes.Length > 0 && timing.RateHz < FrameRules.MinRateHz * 0.98)
        {
            throw new InputException(FormattableString.Invariant(
                $"{path}: the rate is {timing.RateHz:0.###} Hz ({timing.Description}), and at least {FrameRules.MinRateHz} Hz is needed. If that is misread, use --time-unit or --rate."));
        }

        timing = map.Nodes.Length > 0 ? timing with { RateHz = Math.Max(timing.RateHz, FrameRules.MinRateHz) } : timing;
        rowsASample = (int)Math.Ceiling(timing.RateHz / FrameRules.MaxRateHz);
        var seconds = Enumerable.Range(0, map.Nodes.Length).SelectMany(node => rows
            .Select(row => new Vector3((float)row[3 * node], (float)row[(3 * node) + 1], (float)row[(3 * node) + 2]))
            .Where(sample => sample.LengthSquared() is > 0 and < float.PositiveInfinity)
            .Chunk((int)Math.Ceiling(timing.RateHz)));
        unit = AccelerationUnit.Detect(path, seconds, map.Nodes is [var first, ..] ? map.Names[first.Acceleration[0]] : "", options.Unit);

        IsVendorFile = map.Nodes.Any(node => AxisAlone().IsMatch(map.Names[node.Acceleration[0]]) || node.Name.Length == 0);
        var assumed = map.Nodes.Any(node => node.Name.Length == 0) ? " (assumed; say where it was worn with --placement)" : "";
        map = map with { Nodes = [.. map.Nodes.Select(node => node.Name.Length == 0 ? node with { Name = UsualPlacement } : node)] };
        Nodes = [.. map.Nodes.Select(node => node.Name)];
        var columns = map.Nodes is [var only]
            ? $", x y z in columns {string.Join(' ', only.Acceleration.Select(column => column + 1))}"
            : "";
        Description = FormattableString.Invariant(
            $"{(Nodes.Count > 0 ? string.Join(", ", Nodes) : $"{map.Links.Length} links")}{assumed}; {timing.RateHz:0.##} Hz, {unit.Name}, {timing.Description}{columns}");
    }

    /// <summary>What was detected, in one line.</summary>
    public string Description { get; }

    public IReadOnlyList<string> Nodes { get; }

    /// <summary>The file names no node, so its axes are probably the device's own and not the body's.</summary>
    public bool IsVendorFile { get; }

    public double RateHz => timing.RateHz;

    /// <summary>The rows read so far.</summary>
    public long Samples { get; private set; }

    /// <summary>The share of the file that has been read.</summary>
    public double Progress => text.Progress;

    /// <summary>Filled as the frames are read, when the options ask for it.</summary>
    public List<LabelledSpan> Labels { get; } = [];

    /// <exception cref="InputException">The message names the file, and where it can the line and column.</exception>
    public static Recording Open(string path, RecordingOptions? options = null)
    {
        var text = new RecordingText(path);
        try
        {
            return new Recording(path, text, options ?? new RecordingOptions());
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>Reads the file, once, as frames of about a second. The first sample is dated <paramref name="startMs"/>.</summary>
    public IEnumerable<Frame> Frames(string subject = "", long startMs = 0)
    {
        text.Skip(shape.DataOffset);
        using var rows = new RowReader(path, shape, map, text);
        var builder = new FrameBuilder(map, map.Scales(unit), subject, startMs, timing.RateHz / rowsASample);
        var (origin, slot, before) = (0.0, -1L, new double[rows.Values.Length + 1]);
        while (rows.Next())
        {
            origin = Samples == 0 ? rows.Time : origin;
            if (Samples++ > 0 && map.Time is not null && timing.SecondsPerUnit > 0 && Repeats(rows, before))
            {
                continue;
            }

            rows.Values.CopyTo(before, 0);
            before[^1] = rows.Time;
            slot = SlotOf((rows.Time - origin) * timing.SecondsPerUnit, slot, rows);
            Label(rows.Label, startMs, slot);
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

    public void Dispose() => text.Dispose();

    private static bool Repeats(RowReader rows, double[] before) =>
        rows.Time == before[^1] && rows.Values.AsSpan().SequenceEqual(before.AsSpan(..^1));

    [GeneratedRegex(@"Epoch Period \(hh:mm:ss\)\W*(?!00:00:00)[0-9]{2}:", RegexOptions.IgnoreCase)]
    private static partial Regex EpochCounts();

    [GeneratedRegex(@"^(?!.+_[xyz]$)", RegexOptions.IgnoreCase)]
    private static partial Regex AxisAlone();

    private long SlotOf(double seconds, long slotBefore, RowReader rows)
    {
        var ahead = seconds - ((slotBefore + 1) / timing.RateHz);
        return Math.Abs(ahead) <= timing.ToleranceSeconds ? slotBefore + 1
            : seconds > LongestSeconds ? throw rows.Fault(map.Time!.Value, "the time jumps ahead by years")
            : ahead > 0 ? Math.Max(slotBefore + 1, (long)Math.Round(seconds * timing.RateHz))
            : ahead > -1 - timing.ToleranceSeconds ? slotBefore
            : throw rows.Fault(map.Time!.Value,
                FormattableString.Invariant($"the time goes back by {-ahead:0.###} s. Sort the rows by time, or split the file there"));
    }

    private void Label(string label, long startMs, long slot)
    {
        if (label.Length > 0)
        {
            var span = new LabelledSpan(startMs + (long)Math.Round(slot * 1000 / timing.RateHz),
                startMs + (long)Math.Round((slot + 1) * 1000 / timing.RateHz), label, 1);
            if (Labels.Count > 0 && Labels[^1].Label == label && Labels[^1].EndMs >= span.StartMs)
            {
                Labels[^1] = Labels[^1] with { EndMs = span.EndMs };
            }
            else
            {
                Labels.Add(span);
            }
        }
    }

    private (List<double> Times, List<double[]> Rows, bool IsDate) Preview()
    {
        var end = text.IsWhole ? text.Head.Length : Math.Max(shape.DataOffset, text.Head.LastIndexOfAny(['\r', '\n']));
        using var rows = new RowReader(path, shape, map, new StringReader(text.Head[shape.DataOffset..end]));
        var (times, values) = (new List<double>(), new List<double[]>());
        while (rows.Next())
        {
            if (values.Count == 0 || map.Time is null || rows.Time != times[^1] || !rows.Values.AsSpan().SequenceEqual(values[^1]))
            {
                times.Add(rows.Time);
                values.Add([.. rows.Values]);
            }
        }

        return values.Count > 0 ? (times, values, rows.IsDate) : throw new InputException($"{path} has a header but no samples.");
    }
}
