using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>The partitions that this process decodes. Only the <see cref="Coordinator"/> changes them.</summary>
internal sealed class OwnedPartitions
{
    private readonly PartitionWorker?[] workers = new PartitionWorker?[Partitions.Count];

    public OwnedPartitions(InferenceMetrics metrics)
    {
        metrics.Meter.CreateObservableGauge(
            "bsn.inference.lag", () => LagMs / 1000.0, "s", "How long ago the frames being decoded arrived");
        metrics.Meter.CreateObservableGauge(
            "bsn.inference.partitions", () => All.Count(), "{partition}", "Partitions that this worker owns");
        metrics.Meter.CreateObservableGauge(
            "bsn.inference.queue.depth", () => All.Sum(worker => worker.Feed.Depth), "{message}", "Arrivals that wait to be decoded");
    }

    public IEnumerable<PartitionWorker> All => workers.OfType<PartitionWorker>().Where(worker => !worker.HasEnded);

    public long LagMs => All.Select(worker => worker.LagMs).DefaultIfEmpty().Max();

    /// <summary>Work that one process does for all falls to the owner of the first partition.</summary>
    public bool Leads => workers[0] is { HasEnded: false };

    public PartitionWorker? this[int partition]
    {
        get => workers[partition];
        set => workers[partition] = value;
    }
}

/// <summary>Tells each partition how far the journal has come. That is also the beat by which waits end.</summary>
internal sealed class HeadWatch(OwnedPartitions owned, ArrivalLog log, TimeProvider clock, ILogger<HeadWatch> logger)
    : Repeater(TimeSpan.FromMilliseconds(250), clock, logger)
{
    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var heads = await log.HeadsAsync(cancellation);
        foreach (var worker in owned.All)
        {
            worker.Feed.NoteHead(heads[worker.Lease.Partition]);
        }
    }
}
