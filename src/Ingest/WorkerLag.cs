using BsnCloud.Storage.Background;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Ingest;

/// <summary>How far the slowest live worker is behind. With no worker it is zero: frames are still taken, and decoded later.</summary>
internal sealed class WorkerLag(WorkerRoster roster, TimeProvider clock, ILogger<WorkerLag> logger) : Repeater(Period, clock, logger)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    public TimeSpan Worst { get; private set; }

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var workers = await roster.AliveAsync(cancellation);
        var worstMs = workers.Select(worker => worker.LagMs).DefaultIfEmpty().Max();
        Worst = TimeSpan.FromMilliseconds(worstMs);
    }
}
