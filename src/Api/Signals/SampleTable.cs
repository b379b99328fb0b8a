using BsnCloud.Api.Http;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Api.Signals;

/// <summary>Turns frames into the recording format, one row for each moment, holding only the rows of the frames that overlap.</summary>
internal sealed class SampleTable
{
    private const int TicksPerMs = 10;

    private readonly Dictionary<string, Channel> nodes = [];
    private readonly Dictionary<(string From, string To), Channel> links = [];
    private readonly Dictionary<long, short[]> rows = [];
    private readonly PriorityQueue<long, long> order = new();
    private readonly Stack<short[]> spare = [];
    private readonly TimeRange range;

    private SampleTable(TimeRange range) => this.range = range;

    private int Width => (3 * nodes.Count) + links.Count;

    /// <param name="frames">Gives frames sorted by start. It is read twice, because the header must name every column.</param>
    public static async Task WriteAsync(Csv csv, Func<IAsyncEnumerable<Frame>> frames, TimeRange range)
    {
        var table = new SampleTable(range);
        await table.WriteHeaderAsync(csv, frames());
        await foreach (var frame in frames())
        {
            await table.WriteBeforeAsync(csv, frame.StartMs * TicksPerMs);
            table.Add(frame);
        }

        await table.WriteBeforeAsync(csv, long.MaxValue);
    }

    private async Task WriteHeaderAsync(Csv csv, IAsyncEnumerable<Frame> frames)
    {
        await foreach (var frame in frames)
        {
            foreach (var node in frame.Nodes.Where(node => node.Acceleration is not null))
            {
                nodes.TryAdd(node.Node, new Channel(3 * nodes.Count));
            }

            foreach (var link in frame.Links)
            {
                links.TryAdd((link.From, link.To), new Channel(links.Count));
            }
        }

        await csv.RowAsync(
        [
            "time",
            .. nodes.OrderBy(node => node.Value.Column).SelectMany(node => "xyz".Select(axis => $"{node.Key}_{axis}")),
            .. links.OrderBy(link => link.Value.Column).Select(link => $"rssi:{link.Key.From}:{link.Key.To}"),
        ]);
    }

    private void Add(Frame frame)
    {
        foreach (var node in frame.Nodes)
        {
            if (node.Acceleration is { } axes && nodes.TryGetValue(node.Node, out var channel))
            {
                Add(channel, channel.Column, frame.StartMs, 1000 / frame.RateHz, axes.X, axes.Y, axes.Z);
            }
        }

        foreach (var link in frame.Links)
        {
            if (links.TryGetValue((link.From, link.To), out var channel))
            {
                Add(
                    channel,
                    (3 * nodes.Count) + channel.Column,
                    frame.StartMs,
                    1000 / frame.RateHz * frame.SampleCount / link.Rssi.Length,
                    link.Rssi);
            }
        }
    }

    private void Add(Channel channel, int column, long startMs, double periodMs, params ReadOnlySpan<short[]> axes)
    {
        // A resend that was cut at other boundaries repeats samples, at times that may be rounded differently.
        var fromMs = Math.Max(range.FromMs, channel.LastMs + (Math.Min(periodMs, channel.PeriodMs) / 2));
        for (var i = 0; i < axes[0].Length; i++)
        {
            var timeMs = startMs + (i * periodMs);
            if (timeMs >= fromMs && timeMs < range.ToMs)
            {
                var row = RowAt((long)Math.Round(timeMs * TicksPerMs));
                for (var axis = 0; axis < axes.Length; axis++)
                {
                    row[column + axis] = axes[axis][i];
                }

                (channel.LastMs, channel.PeriodMs) = (timeMs, periodMs);
            }
        }
    }

    private short[] RowAt(long tick)
    {
        if (!rows.TryGetValue(tick, out var row))
        {
            rows[tick] = row = spare.TryPop(out var used) ? used : new short[Width];
            Array.Fill(row, Sample.Missing);
            order.Enqueue(tick, tick);
        }

        return row;
    }

    private async Task WriteBeforeAsync(Csv csv, long endTick)
    {
        while (order.TryPeek(out var tick, out _) && tick < endTick)
        {
            rows.Remove(order.Dequeue(), out var row);
            csv.Add(tick / (1000.0 * TicksPerMs));
            for (var column = 0; column < row!.Length; column++)
            {
                csv.Add(row[column] == Sample.Missing ? null : row[column] / (column < 3 * nodes.Count ? Sample.PerG : Sample.PerRssiUnit));
            }

            spare.Push(row);
            await csv.EndRowAsync();
        }
    }

    private sealed class Channel(int column)
    {
        public int Column => column;

        public double LastMs { get; set; }

        public double PeriodMs { get; set; }
    }
}
