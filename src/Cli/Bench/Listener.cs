using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR.Client;

namespace BsnCloud.Cli.Bench;

/// <summary>A dashboard that shows no tiles: it notes when each fall alert first reaches it, and what the heartbeat says of lag.</summary>
internal sealed class Listener : IAsyncDisposable
{
    private readonly HubConnection hub;

    public Listener(Uri api, string key)
    {
        hub = new HubConnectionBuilder()
            .WithUrl(new Uri(api, "/hubs/live"), options => options.Headers["Authorization"] = $"Bearer {key}").Build();
        hub.On<JsonElement>("heartbeat", beat => Lags.Enqueue((Load.NowMs, beat.GetProperty("lagSeconds").GetDouble())));
        hub.On<JsonElement>("alert", alert =>
        {
            if (alert.GetProperty("kind").GetString() == "fall")
            {
                Falls.TryAdd(alert.GetProperty("id").GetGuid(), (alert.GetProperty("subject").GetString()!, Load.NowMs));
            }
        });
    }

    public ConcurrentDictionary<Guid, (string Subject, long ReceivedMs)> Falls { get; } = new();

    public ConcurrentQueue<(long AtMs, double Seconds)> Lags { get; } = new();

    public async Task StartAsync(CancellationToken cancellation)
    {
        await hub.StartAsync(cancellation);
        await hub.InvokeAsync("watch", Array.Empty<string>(), cancellation);
    }

    public ValueTask DisposeAsync() => hub.DisposeAsync();
}
