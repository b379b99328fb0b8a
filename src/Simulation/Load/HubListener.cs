using System.Collections.Concurrent;
using System.Text.Json;
using BsnCloud.Domain.Time;
using Microsoft.AspNetCore.SignalR.Client;

namespace BsnCloud.Simulation.Load;

internal readonly record struct HeardFall(string? Subject, ReceivedTime At);

internal readonly record struct HeardLag(ReceivedTime At, double Seconds);

/// <summary>A dashboard that shows no tiles: it notes when each fall alert first reaches it, and what the heartbeat says of lag.</summary>
internal sealed class HubListener(Uri api, string key, TimeProvider clock) : IAsyncDisposable
{
    private readonly ConcurrentDictionary<Guid, HeardFall> fallsByAlert = new();
    private readonly ConcurrentQueue<HeardLag> lags = new();
    private readonly HubConnection hub = new HubConnectionBuilder()
        .WithUrl(new Uri(api, "/hubs/live"), options => options.Headers["Authorization"] = $"Bearer {key}")
        .Build();

    public IEnumerable<HeardFall> Falls => fallsByAlert.Values;

    public IReadOnlyCollection<HeardLag> Lags => lags;

    public async Task StartAsync(CancellationToken cancellation)
    {
        hub.On<JsonElement>("heartbeat", NoteHeartbeat);
        hub.On<JsonElement>("alert", NoteAlert);
        await hub.StartAsync(cancellation);
        await hub.InvokeAsync("watch", Array.Empty<string>(), cancellation);
    }

    public ValueTask DisposeAsync() => hub.DisposeAsync();

    private void NoteHeartbeat(JsonElement beat) =>
        lags.Enqueue(new HeardLag(clock.ReceivedNow(), beat.GetProperty("lagSeconds").GetDouble()));

    private void NoteAlert(JsonElement alert)
    {
        if (alert.GetProperty("kind").GetString() == "fall")
        {
            var heard = new HeardFall(alert.GetProperty("subject").GetString(), clock.ReceivedNow());
            fallsByAlert.TryAdd(alert.GetProperty("id").GetGuid(), heard);
        }
    }
}
