using BsnCloud.Domain.Alerts;
using BsnCloud.Inference.Decoding;
using BsnCloud.Inference.Repairs;
using BsnCloud.Messaging;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>Puts together the parts that live as long as one lease.</summary>
internal sealed class PartitionWorkerFactory(
    ArrivalLog arrivals,
    FrameJournal journal,
    PartitionStore store,
    StatusStore statuses,
    SubjectDirectory subjects,
    KeyActivity keyActivity,
    FrameReceiver bus,
    LiveFeed liveFeed,
    IFallReceiver falls,
    DecoderSetups setups,
    RepairLane repairLane,
    InferenceOptions options,
    InferenceMetrics metrics,
    TimeProvider clock,
    ILoggerFactory logs)
{
    public PartitionWorker Create(Lease lease)
    {
        var feed = new PartitionFeed(lease.Partition, lease.Checkpointed, arrivals, bus, logs.CreateLogger<PartitionFeed>());
        var decoders = new PartitionDecoders(
            subjects, statuses, setups, falls, keyActivity, metrics, clock, logs.CreateLogger<PartitionDecoders>());
        var writer = new PartitionWriter(lease, decoders, store, journal, liveFeed, options, clock);
        var repairs = new PartitionRepairs(decoders, writer, feed, repairLane, falls, logs.CreateLogger<PartitionRepairs>());
        return new PartitionWorker(lease, feed, decoders, writer, repairs, store, statuses, clock, logs.CreateLogger<PartitionWorker>());
    }
}
