using System.Diagnostics;
using System.Diagnostics.Metrics;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Ingest;

internal sealed class IngestMetrics
{
    private readonly Meter meter;
    private readonly Counter<long> frames;
    private readonly Counter<long> refusals;
    private readonly Histogram<double> commitSeconds;

    public IngestMetrics(IMeterFactory meters)
    {
        meter = meters.Create(Traces.Name);
        frames = meter.CreateCounter<long>("bsn.ingest.frames", "{frame}", "Frames by outcome: accepted, duplicate or rejected");
        refusals = meter.CreateCounter<long>("bsn.ingest.refusals", "{payload}", "Whole payloads refused, by HTTP status");
        commitSeconds = meter.CreateHistogram<double>("bsn.ingest.commit.duration", "s", "One commit to the journal");
    }

    public static ActivitySource Traces { get; } = new("BsnCloud.Ingest");

    public void RecordCommit(TimeSpan duration) => commitSeconds.Record(duration.TotalSeconds);

    public void Count(IngestReceipt receipt)
    {
        frames.Add(receipt.Accepted, KeyValuePair.Create("outcome", (object?)"accepted"));
        frames.Add(receipt.Duplicates, KeyValuePair.Create("outcome", (object?)"duplicate"));
        frames.Add(receipt.Rejected.Count, KeyValuePair.Create("outcome", (object?)"rejected"));
    }

    public void CountRefusal(int status) => refusals.Add(1, KeyValuePair.Create("status", (object?)status));

    public void ObserveQueue(Func<int> depth) =>
        meter.CreateObservableGauge("bsn.ingest.queue.depth", depth, "{frame}", "Frames that wait for a commit");
}
