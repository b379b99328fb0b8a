using System.Diagnostics.Metrics;

namespace BsnCloud.Storage.Space;

/// <summary>The newest report on space, for the API and as metrics.</summary>
public sealed class SpaceOutlook
{
    public SpaceOutlook(IMeterFactory meters)
    {
        var meter = meters.Create("BsnCloud.Storage");
        void Gauge(string name, string unit, string description, Func<SpaceReport, double?> read) =>
            meter.CreateObservableGauge(name, () => Measure(read), unit, description);

        Gauge("bsn.storage.used", "By", "The size of the store", report => report.UsedBytes);
        Gauge("bsn.storage.free", "By", "What the store can still take", report => report.FreeBytes);
        Gauge("bsn.storage.time_left", "s", "Until live frames are refused, if that is in sight", report => report.TimeLeft?.TotalSeconds);
        Gauge("bsn.storage.state", "1", "0 ok, 1 low, 2 short, 3 full", report => (int)report.State);
    }

    /// <summary>Null until the store has been measured.</summary>
    public SpaceReport? Report { get; internal set; }

    private IEnumerable<Measurement<double>> Measure(Func<SpaceReport, double?> read)
    {
        if (Report is { } report && read(report) is { } value)
        {
            yield return new Measurement<double>(value);
        }
    }
}
