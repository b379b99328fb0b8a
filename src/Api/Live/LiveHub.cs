using BsnCloud.Api.Access;
using BsnCloud.Api.Audit;
using Microsoft.AspNetCore.SignalR;

namespace BsnCloud.Api.Live;

/// <summary>The server calls <c>alert</c>, <c>posture</c>, <c>subjectsChanged</c>, <c>heartbeat</c> and <c>signedOut</c>.</summary>
internal sealed class LiveHub(LiveClients clients, IHubContext<LiveHub> hub) : Hub
{
    public const int MaxWatched = 5000;

    public override async Task OnConnectedAsync()
    {
        var client = new LiveClient(Context, hub.Clients.Client(Context.ConnectionId), Context.User.Grant()!);
        clients.Add(Context.ConnectionId, client);
        _ = client.RunAsync();
        await Context.GetHttpContext()!.RecordAsync("ConnectLive");
    }

    public override Task OnDisconnectedAsync(Exception? exception)
    {
        clients.Remove(Context.ConnectionId);
        return Task.CompletedTask;
    }

    /// <summary>Limits <c>posture</c> to these subjects; null lifts the limit. Alerts come whatever is watched.</summary>
    public void Watch(string?[]? ids) => clients.Watch(
        Context.ConnectionId,
        ids?.Length > MaxWatched
            ? throw new HubException($"Watch at most {MaxWatched} subjects, or null for all.")
            : ids?.OfType<string>().ToHashSet());
}
