using BsnCloud.Storage.Background;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Ingest;

/// <summary>How far the slowest live worker is behind. With no worker it is zero: frames are still taken, and decoded later.</summary>
internal sealed class WorkerLag(WorkerRoster roster, TimeProvider clock, ILogger<WorkerLag> logger) : Repeater(TimeSpan.FromMilliseconds(500), clock, logger)
{
    public long Milliseconds { get; private set; }

    protected override async Task RunOnceAsync(CancellationToken cancellation) =>
        Milliseconds = (await roster.AliveAsync(cancellation)).Select(worker => worker.LagMs).DefaultIfEmpty().Max();
}
