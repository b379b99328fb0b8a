using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Signals;

/// <summary>One sample, in thousandths of g.</summary>
/// <param name="TimeMs">Measured time in Unix milliseconds, with the fraction that the sample rate gives.</param>
internal readonly record struct TracePoint(double TimeMs, short X, short Y, short Z)
{
    public long SquaredMagnitude => ((long)X * X) + ((long)Y * Y) + ((long)Z * Z);

    public bool IsWhole => X != Sample.Missing && Y != Sample.Missing && Z != Sample.Missing;
}

/// <summary>One node's acceleration over a short range, in order, without missing samples and without repeats.</summary>
internal sealed class NodeTrace(string node)
{
    public string Node => node;

    public List<TracePoint> Points { get; } = [];

    /// <summary>The time between samples in the newest frame.</summary>
    public double PeriodMs { get; private set; }

    /// <summary>The traces that hold any sample, by node name. The frames must be sorted by start.</summary>
    public static async Task<IReadOnlyList<NodeTrace>> ReadAsync(IAsyncEnumerable<Frame> frames, MeasuredRange range)
    {
        var traces = new SortedDictionary<string, NodeTrace>(StringComparer.Ordinal);
        await foreach (var frame in frames)
        {
            foreach (var signal in frame.Nodes)
            {
                if (signal.Acceleration is { } axes)
                {
                    traces.TryAdd(signal.Node, new NodeTrace(signal.Node));
                    traces[signal.Node].Add(frame, axes, range);
                }
            }
        }

        return [.. traces.Values.Where(trace => trace.Points.Count > 0)];
    }

    private void Add(Frame frame, Triaxial axes, MeasuredRange range)
    {
        PeriodMs = 1000 / frame.RateHz;

        // A sample within half a period of the last one is a repeat from a frame that was sent again.
        var newFromMs = Points.Count == 0 ? 0 : Points[^1].TimeMs + (PeriodMs / 2);
        var fromMs = Math.Max(range.From.UnixMs, newFromMs);
        for (var i = 0; i < axes.Length; i++)
        {
            var point = new TracePoint(frame.Start.UnixMs + (i * PeriodMs), axes.X[i], axes.Y[i], axes.Z[i]);
            var isInRange = point.TimeMs >= fromMs && point.TimeMs < range.To.UnixMs;
            if (isInRange && point.IsWhole)
            {
                Points.Add(point);
            }
        }
    }
}
