using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Sends the heartbeat, on time even while the database hangs, so that a screen can tell quiet from broken.</summary>
internal sealed class Pulse(WorkerRoster roster, LiveClients clients, TimeProvider clock, ILogger<Pulse> logger)
    : Repeater(TimeSpan.FromSeconds(2), clock, logger)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.9);

    private Task<IReadOnlyList<WorkerBeat>>? asking;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (clients.IsEmpty)
        {
            return;
        }

        asking = asking is { IsCompleted: false } ? asking : Task.Run(() => roster.AliveAsync(cancellation), cancellation);
        await ((Task)asking.WaitAsync(Patience, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var workers = asking.IsCompletedSuccessfully ? await asking : null;
        var lagMs = workers?.Select(worker => worker.LagMs).DefaultIfEmpty().Max() ?? 0;
        var beat = new Heartbeat(Clock.GetUtcNow(), Database: workers is not null, Workers: workers?.Count > 0, lagMs / 1000.0);
        foreach (var client in clients.All)
        {
            client.Send(beat);
        }
    }
}
