using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>Tells each partition how far the journal has come. That is also the beat by which waits end.</summary>
internal sealed class HeadWatch(OwnedPartitions owned, ArrivalLog log, TimeProvider clock, ILogger<HeadWatch> logger)
    : Repeater(TimeSpan.FromMilliseconds(250), clock, logger)
{
    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var askedAt = Clock.ReceivedNow();
        var heads = await log.HeadsAsync(cancellation);
        foreach (var worker in owned.All)
        {
            worker.Feed.NoteHead(heads[worker.Lease.Partition], askedAt);
        }
    }
}
