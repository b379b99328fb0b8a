using System.Diagnostics;
using System.Diagnostics.Metrics;
using BsnCloud.Domain.Alerts;

namespace BsnCloud.Inference;

internal sealed class InferenceMetrics
{
    private readonly Histogram<double> alertLatency;

    public InferenceMetrics(IMeterFactory meters)
    {
        Meter = meters.Create(Traces.Name);
        Frames = Meter.CreateCounter<long>("bsn.inference.frames", "{frame}", "Frames given to a decoder");
        SetAside = Meter.CreateCounter<long>("bsn.inference.set_aside", "{frame}", "Frames that made a decoder throw");
        alertLatency = Meter.CreateHistogram<double>("bsn.alerts.latency", "s", "From an event to its stored alert");
    }

    public static ActivitySource Traces { get; } = new("BsnCloud.Inference");

    public Meter Meter { get; }

    public Counter<long> Frames { get; }

    public Counter<long> SetAside { get; }

    public void Raised(Alert alert) =>
        alertLatency.Record(Math.Max(0, (alert.RaisedAt - alert.At).TotalSeconds), new("kind", alert.Kind), new("late", alert.Late));
}
