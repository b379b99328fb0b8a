using System.Collections.Concurrent;
using BsnCloud.Api.Access;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>
/// Holds open connections to their credentials as they are now, and tells them when their list of subjects is out of date.
/// </summary>
internal sealed class AccessWatch(Database database, LiveFeed feed, LiveClients clients, TimeProvider clock, ILogger<AccessWatch> logger)
    : WakingRepeater(TimeSpan.FromSeconds(2), rest: TimeSpan.FromMilliseconds(250), clock, logger)
{
    private readonly ConcurrentDictionary<Guid, bool> changed = new();

    // One check at a time, or a slow one could bring back what a later one took away.
    private readonly SemaphoreSlim turn = new(1);

    public async Task CheckAsync(CancellationToken cancellation)
    {
        if (clients.All is not { Count: > 0 } connected)
        {
            return;
        }

        await turn.WaitAsync(cancellation);
        try
        {
            await using var db = database.Open();
            var renewed = await new Grants(db, Clock).RenewAsync([.. connected.Select(client => client.Grant)], cancellation);
            foreach (var client in connected)
            {
                client.Renew(renewed.GetValueOrDefault(client.Grant.Credential));
            }
        }
        finally
        {
            turn.Release();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<AccessChanged>(news =>
        {
            changed[news.OrganizationId] = true;
            Wake();
        });
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        var organizations = changed.Keys.Where(id => changed.TryRemove(id, out _)).ToList();
        await CheckAsync(cancellation);
        foreach (var client in organizations.SelectMany(clients.Of))
        {
            client.SendSubjectsChanged();
        }
    }
}
