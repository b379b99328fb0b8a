using System.Diagnostics;
using System.Diagnostics.Metrics;
using BsnCloud.Domain.Alerts;

namespace BsnCloud.Alerting.LifeCycle;

public sealed class AlertMetrics(IMeterFactory meters)
{
    /// <summary>The role that raises alerts. Collectors filter by this name.</summary>
    private const string Scope = "BsnCloud.Inference";

    private readonly Histogram<double> latency =
        meters.Create(Scope).CreateHistogram<double>("bsn.alerts.latency", "s", "From an event to its stored alert");

    internal static ActivitySource Traces { get; } = new(Scope);

    internal void Raised(Alert alert)
    {
        var seconds = Math.Max(0, (alert.RaisedAt - alert.At).TotalSeconds);
        latency.Record(seconds, new("kind", alert.Kind), new("late", alert.Late));
    }
}
