using BsnCloud.Domain.Frames;

namespace BsnCloud.Api.Signals;

/// <summary>One node's acceleration, in g and in its own axes. The four lists have one length; a row of nulls marks a gap.</summary>
/// <param name="Time">Unix seconds, ascending.</param>
internal sealed record TraceView(string Node, string? Placement, List<double> Time, List<double?> X, List<double?> Y, List<double?> Z)
{
    private const double GapMs = 500;
    private const double KeptOfAStretch = 2;

    /// <summary>Thins the trace to about <paramref name="points"/> samples, in stretches that never reach over a gap.</summary>
    public static TraceView Of(NodeTrace trace, string? placement, int points)
    {
        var view = new TraceView(trace.Node, placement, [], [], [], []);
        var all = trace.Points;
        var stretchSize = all.Count <= points ? 1 : (int)Math.Ceiling(KeptOfAStretch * all.Count / points);
        var start = 0;
        for (var end = 1; end <= all.Count; end++)
        {
            var isLast = end == all.Count;
            var gapFollows = !isLast && all[end].TimeMs - all[end - 1].TimeMs > GapMs;
            if (isLast || gapFollows || end - start == stretchSize)
            {
                view.AddExtremes(all[start..end]);
                start = end;
            }

            if (gapFollows)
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
