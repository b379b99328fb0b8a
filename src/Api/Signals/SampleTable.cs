using BsnCloud.Api.Http;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Signals;

/// <summary>Turns frames into the recording format, one row for each moment, holding only the rows of the frames that overlap.</summary>
internal sealed class SampleTable
{
    /// <summary>Samples share a row when their times round to the same tick.</summary>
    private const int TicksPerMs = 10;
    private const double TicksPerSecond = 1000.0 * TicksPerMs;

    private readonly SampleColumns columns;
    private readonly MeasuredRange range;
    private readonly LastSample[] lastByColumn;
    private readonly Dictionary<long, short[]> rowsByTick = [];
    private readonly PriorityQueue<short[], long> oldestFirst = new();
    private readonly Stack<short[]> spareRows = [];

    private SampleTable(SampleColumns columns, MeasuredRange range)
    {
        this.columns = columns;
        this.range = range;
        lastByColumn = new LastSample[columns.Count];
    }

    /// <param name="frames">Gives frames sorted by start. It is read twice, because the header must name every column.</param>
    public static async Task WriteAsync(Csv csv, Func<IAsyncEnumerable<Frame>> frames, MeasuredRange range)
    {
        var columns = await SampleColumns.OfAsync(frames());
        await csv.RowAsync(["time", .. columns.Names()]);

        var table = new SampleTable(columns, range);
        await foreach (var frame in frames())
        {
            await table.WriteBeforeAsync(csv, frame.Start.UnixMs * TicksPerMs);
            table.Add(frame);
        }

        await table.WriteBeforeAsync(csv, long.MaxValue);
    }

    private void Add(Frame frame)
    {
        var periodMs = 1000 / frame.RateHz;
        foreach (var node in frame.Nodes)
        {
            if (node.Acceleration is { } axes && columns.Of(node) is { } column)
            {
                Add(column, frame.Start, periodMs, axes.X, axes.Y, axes.Z);
            }
        }

        foreach (var link in frame.Links)
        {
            if (columns.Of(link) is { } column)
            {
                // A link's readings are spread evenly over the frame.
                var linkPeriodMs = periodMs * frame.SampleCount / link.Rssi.Length;
                Add(column, frame.Start, linkPeriodMs, link.Rssi);
            }
        }
    }

    private void Add(int column, MeasuredTime start, double periodMs, params ReadOnlySpan<short[]> axes)
    {
        // A resend that was cut at other boundaries repeats samples, at times that may be rounded differently.
        var last = lastByColumn[column];
        var newFromMs = last.TimeMs + (Math.Min(periodMs, last.PeriodMs) / 2);
        var fromMs = Math.Max(range.From.UnixMs, newFromMs);
        for (var i = 0; i < axes[0].Length; i++)
        {
            var timeMs = start.UnixMs + (i * periodMs);
            if (timeMs >= fromMs && timeMs < range.To.UnixMs)
            {
                var row = RowAt((long)Math.Round(timeMs * TicksPerMs));
                for (var axis = 0; axis < axes.Length; axis++)
                {
                    row[column + axis] = axes[axis][i];
                }

                lastByColumn[column] = new LastSample(timeMs, periodMs);
            }
        }
    }

    private short[] RowAt(long tick)
    {
        if (rowsByTick.TryGetValue(tick, out var open))
        {
            return open;
        }

        var row = spareRows.TryPop(out var spare) ? spare : new short[columns.Count];
        Array.Fill(row, Sample.Missing);
        rowsByTick[tick] = row;
        oldestFirst.Enqueue(row, tick);
        return row;
    }

    private async Task WriteBeforeAsync(Csv csv, long endTick)
    {
        while (oldestFirst.TryPeek(out var row, out var tick) && tick < endTick)
        {
            oldestFirst.Dequeue();
            rowsByTick.Remove(tick);
            csv.Add(tick / TicksPerSecond);
            for (var column = 0; column < row.Length; column++)
            {
                csv.Add(columns.ValueOf(row[column], column));
            }

            spareRows.Push(row);
            await csv.EndRowAsync();
        }
    }

    private readonly record struct LastSample(double TimeMs, double PeriodMs);
}
