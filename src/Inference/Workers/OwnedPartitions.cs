using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Inference.Workers;

/// <summary>The partitions that this process decodes. Only the <see cref="Coordinator"/> changes them.</summary>
internal sealed class OwnedPartitions : ILeadership
{
    private readonly PartitionWorker?[] workers = new PartitionWorker?[Partitions.Count];

    public OwnedPartitions(InferenceMetrics metrics)
    {
        metrics.Meter.CreateObservableGauge(
            "bsn.inference.lag", () => Lag.TotalSeconds, "s", "How long ago the frames being decoded arrived");
        metrics.Meter.CreateObservableGauge(
            "bsn.inference.partitions", () => All.Count(), "{partition}", "Partitions that this worker owns");
        metrics.Meter.CreateObservableGauge(
            "bsn.inference.queue.depth", () => All.Sum(worker => worker.Feed.Depth), "{message}", "Arrivals that wait to be decoded");
    }

    public IEnumerable<PartitionWorker> All => workers.OfType<PartitionWorker>().Where(worker => !worker.HasEnded);

    public TimeSpan Lag => All.Select(worker => worker.Lag).DefaultIfEmpty().Max();

    /// <summary>Of the partitions that have stored something since this process took them.</summary>
    public IReadOnlyList<PartitionProgress> Progress =>
    [
        .. All.Select(worker => new PartitionProgress(worker.Lease.Partition, worker.DecodedUntil))
            .Where(progress => progress.DecodedUntil != default),
    ];

    public bool Leads => workers[0] is { HasEnded: false };

    public PartitionWorker? this[int partition]
    {
        get => workers[partition];
        set => workers[partition] = value;
    }
}
