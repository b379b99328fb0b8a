using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace BsnCloud.Inference;

internal sealed class InferenceMetrics
{
    public InferenceMetrics(IMeterFactory meters)
    {
        Meter = meters.Create(Traces.Name);
        Frames = Meter.CreateCounter<long>("bsn.inference.frames", "{frame}", "Frames given to a decoder");
        SetAside = Meter.CreateCounter<long>("bsn.inference.set_aside", "{frame}", "Frames that made a decoder throw");
    }

    public static ActivitySource Traces { get; } = new("BsnCloud.Inference");

    public Meter Meter { get; }

    public Counter<long> Frames { get; }

    public Counter<long> SetAside { get; }
}
