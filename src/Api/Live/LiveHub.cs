using BsnCloud.Api.Access;
using BsnCloud.Api.Audit;
using Microsoft.AspNetCore.SignalR;

namespace BsnCloud.Api.Live;

/// <summary>The server calls <c>alert</c>, <c>posture</c>, <c>subjectsChanged</c>, <c>heartbeat</c> and <c>signedOut</c>.</summary>
internal sealed class LiveHub(LiveClients clients, IHubContext<LiveHub> hub, AuditTrail audit) : Hub
{
    private const int MaxWatched = 5000;

    public override async Task OnConnectedAsync()
    {
        var grant = Context.User.Grant() ?? throw new InvalidOperationException("The hub's policy admits no caller without a grant.");
        var client = new LiveClient(Context, hub.Clients.Client(Context.ConnectionId), grant);
        clients.Add(Context.ConnectionId, client);

        // It ends with the connection.
        _ = client.RunAsync();
        await audit.RecordAsync(Context.GetHttpContext()!, "ConnectLive");
    }

    public override Task OnDisconnectedAsync(Exception? exception)
    {
        clients.Remove(Context.ConnectionId);
        return Task.CompletedTask;
    }

    /// <summary>Limits <c>posture</c> to these subjects; null lifts the limit. Alerts come whatever is watched.</summary>
    public void Watch(string?[]? ids)
    {
        if (ids?.Length > MaxWatched)
        {
            throw new HubException($"Watch at most {MaxWatched} subjects, or null for all.");
        }

        clients.Watch(Context.ConnectionId, ids?.OfType<string>().ToHashSet());
    }
}
