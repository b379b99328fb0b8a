using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BsnCloud.Tests.Support.Api;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR.Client;

namespace BsnCloud.Api.Tests.Live;

/// <summary>A hub client that keeps what it is sent.</summary>
internal sealed class Screen : IAsyncDisposable
{
    private readonly HubConnection hub;

    private Screen(HubConnection hub)
    {
        this.hub = hub;
        hub.On<JsonNode>("alert", Alerts.Enqueue);
        hub.On<JsonNode>("posture", Postures.Enqueue);
        hub.On<JsonNode>("heartbeat", Heartbeats.Enqueue);
        hub.On("subjectsChanged", () => Notices.Enqueue("subjectsChanged"));
        hub.On("signedOut", () => Notices.Enqueue("signedOut"));
    }

    public ConcurrentQueue<JsonNode> Alerts { get; } = [];

    public ConcurrentQueue<JsonNode> Postures { get; } = [];

    public ConcurrentQueue<JsonNode> Heartbeats { get; } = [];

    public ConcurrentQueue<string> Notices { get; } = [];

    public bool IsClosed => hub.State == HubConnectionState.Disconnected;

    /// <param name="watched">Null for all.</param>
    public static async Task<Screen> OpenAsync(
        Visitor caller, string[]? watched = null, HttpTransportType transport = HttpTransportType.WebSockets)
    {
        var screen = new Screen(new HubConnectionBuilder().WithUrl(new Uri(caller.Server, "/hubs/live"), transport, http =>
        {
            (http.Cookies, http.Headers) = (caller.Cookies, new Dictionary<string, string>(caller.Headers));
            http.AccessTokenProvider = () => Task.FromResult(caller.Key);
        }).Build());
        await screen.hub.StartAsync();

        // The answer also shows that the server has taken the connection in.
        await screen.hub.InvokeAsync("watch", watched);
        return screen;
    }

    public ValueTask DisposeAsync() => hub.DisposeAsync();
}
