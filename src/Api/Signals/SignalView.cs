using BsnCloud.Api.Http;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Signals;

/// <summary>One node's acceleration, in g and in its own axes. The four lists have one length; a row of nulls marks a gap.</summary>
/// <param name="Time">Unix seconds, ascending.</param>
internal sealed record TraceView(string Node, string? Placement, List<double> Time, List<double?> X, List<double?> Y, List<double?> Z)
{
    private const double GapMs = 500;

    public static TraceView Of(NodeTrace trace, string? placement, int points)
    {
        var view = new TraceView(trace.Node, placement, [], [], [], []);
        var size = trace.Points.Count <= points ? 1 : (int)Math.Ceiling(2.0 * trace.Points.Count / points);
        var all = trace.Points;
        for (int start = 0, end; start < all.Count; start = end)
        {
            for (end = start + 1; end < all.Count && end - start < size && all[end].TimeMs - all[end - 1].TimeMs <= GapMs; end++)
            {
            }

            view.AddExtremes(all[start..end]);
            if (end < all.Count && all[end].TimeMs - all[end - 1].TimeMs > GapMs)
            {
                view.Add(all[end - 1].TimeMs + trace.PeriodMs, null);
            }
        }

        return view;
    }

    /// <summary>Keeps the weakest and the strongest sample of a stretch, so that thinning never hides an impact.</summary>
    private void AddExtremes(List<TracePoint> stretch)
    {
        TracePoint[] extremes = [stretch.MinBy(point => point.SquaredMagnitude), stretch.MaxBy(point => point.SquaredMagnitude)];
        foreach (var point in extremes.Distinct().OrderBy(point => point.TimeMs))
        {
            Add(point.TimeMs, point);
        }
    }

    private void Add(double timeMs, TracePoint? point)
    {
        Time.Add(Math.Round(timeMs) / 1000);
        X.Add(point?.X / Sample.PerG);
        Y.Add(point?.Y / Sample.PerG);
        Z.Add(point?.Z / Sample.PerG);
    }
}

/// <summary>The signal of a short range, ready to plot.</summary>
internal sealed record SignalView(DateTimeOffset From, DateTimeOffset To, IReadOnlyList<TraceView> Nodes)
{
    public static async Task<SignalView> OfAsync(Subject subject, IAsyncEnumerable<Frame> frames, TimeRange range, int points)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        var traces = await NodeTrace.ReadAsync(frames, range.FromMs, range.ToMs);
        return new SignalView(
            range.From, range.To, [.. traces.Select(trace => TraceView.Of(trace, layout.PlacementOf(trace.Node), points))]);
    }
}
