using BsnCloud.Alerting.Health;
using BsnCloud.Storage.Background;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Sends the heartbeat, on time even while the database hangs, so that a screen can tell quiet from broken.</summary>
internal sealed class Pulse(AlertingProof proof, LiveClients clients, TimeProvider clock, ILogger<Pulse> logger)
    : Repeater(period: TimeSpan.FromSeconds(2), clock, logger)
{
    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (clients.IsEmpty)
        {
            return;
        }

        var verdict = await proof.CheckAsync(cancellation);
        var beat = Heartbeat.Of(verdict, Clock.GetUtcNow());
        foreach (var client in clients.All)
        {
            client.Send(beat);
        }
    }
}
