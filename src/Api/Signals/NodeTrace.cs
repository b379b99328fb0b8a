using BsnCloud.Domain.Frames;

namespace BsnCloud.Api.Signals;

/// <summary>One sample, in thousandths of g.</summary>
internal readonly record struct TracePoint(double TimeMs, short X, short Y, short Z)
{
    public long SquaredMagnitude => ((long)X * X) + ((long)Y * Y) + ((long)Z * Z);
}

/// <summary>One node's acceleration over a short range, in order, without missing samples and without repeats.</summary>
internal sealed class NodeTrace(string node)
{
    public string Node => node;

    public List<TracePoint> Points { get; } = [];

    /// <summary>The time between samples in the newest frame.</summary>
    public double PeriodMs { get; private set; }

    /// <summary>The traces that hold any sample, by node name. The frames must be sorted by start.</summary>
    public static async Task<IReadOnlyList<NodeTrace>> ReadAsync(IAsyncEnumerable<Frame> frames, long fromMs, long toMs)
    {
        var traces = new SortedDictionary<string, NodeTrace>(StringComparer.Ordinal);
        await foreach (var frame in frames)
        {
            foreach (var signal in frame.Nodes.Where(signal => signal.Acceleration is not null))
            {
                traces.TryAdd(signal.Node, new NodeTrace(signal.Node));
                traces[signal.Node].Add(frame, signal.Acceleration!, fromMs, toMs);
            }
        }

        return [.. traces.Values.Where(trace => trace.Points.Count > 0)];
    }

    private void Add(Frame frame, Triaxial axes, long fromMs, long toMs)
    {
        PeriodMs = 1000 / frame.RateHz;
        var afterMs = Math.Max(fromMs, Points.Count == 0 ? 0 : Points[^1].TimeMs + (PeriodMs / 2));
        for (var i = 0; i < axes.Length; i++)
        {
            var point = new TracePoint(frame.StartMs + (i * PeriodMs), axes.X[i], axes.Y[i], axes.Z[i]);
            if (point.TimeMs >= afterMs && point.TimeMs < toMs
                && point is { X: not Sample.Missing, Y: not Sample.Missing, Z: not Sample.Missing })
            {
                Points.Add(point);
            }
        }
    }
}
