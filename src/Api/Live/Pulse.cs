using BsnCloud.Storage.Background;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Sends the heartbeat, on time even while the database hangs, so that a screen can tell quiet from broken.</summary>
internal sealed class Pulse(WorkerRoster roster, LiveClients clients, TimeProvider clock, ILogger<Pulse> logger)
    : Repeater(period: TimeSpan.FromSeconds(2), clock, logger)
{
    // Just under the period, so that waiting for the database never costs a beat.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.9);

    private Task<IReadOnlyList<WorkerBeat>>? asking;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (clients.IsEmpty)
        {
            return;
        }

        var workers = await AskForWorkersAsync(cancellation);
        var beat = BeatOf(workers);
        foreach (var client in clients.All)
        {
            client.Send(beat);
        }
    }

    /// <summary>Null when the database fails or is slow. A question that still hangs is not asked a second time.</summary>
    private async Task<IReadOnlyList<WorkerBeat>?> AskForWorkersAsync(CancellationToken cancellation)
    {
        if (asking is null || asking.IsCompleted)
        {
            // On another thread, because SQLite blocks the one that calls it.
            asking = Task.Run(() => roster.AliveAsync(cancellation), cancellation);
        }

        Task waiting = asking.WaitAsync(Patience, Clock, cancellation);
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!asking.IsCompletedSuccessfully)
        {
            return null;
        }

        return await asking;
    }

    private Heartbeat BeatOf(IReadOnlyList<WorkerBeat>? workers)
    {
        var now = Clock.GetUtcNow();
        if (workers is null)
        {
            return new Heartbeat(now, Database: false, Workers: false, LagSeconds: 0);
        }

        if (workers.Count == 0)
        {
            return new Heartbeat(now, Database: true, Workers: false, LagSeconds: 0);
        }

        var lagMs = workers.Max(worker => worker.LagMs);
        return new Heartbeat(now, Database: true, Workers: true, LagSeconds: lagMs / 1000.0);
    }
}
