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
    : WakingRepeater(period: TimeSpan.FromSeconds(2), rest: TimeSpan.FromMilliseconds(250), clock, logger)
{
    private readonly ConcurrentDictionary<Guid, bool> changedOrganizations = new();

    // One check at a time, or a slow one could bring back what a later one took away.
    private readonly SemaphoreSlim turn = new(1);

    public async Task CheckAsync(CancellationToken cancellation)
    {
        var connected = clients.All;
        if (connected.Count == 0)
        {
            return;
        }

        await turn.WaitAsync(cancellation);
        try
        {
            await using var db = database.Open();
            var held = connected.Select(client => client.Grant).ToList();
            var renewed = await new Grants(db, Clock).RenewAsync(held, cancellation);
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
        using var listening = feed.Subscribe<AccessChanged>(OnAccessChanged);
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        var organizations = TakeChangedOrganizations();
        try
        {
            await CheckAsync(cancellation);
        }
        catch
        {
            // Their screens are told after the next check that succeeds.
            organizations.ForEach(id => changedOrganizations[id] = true);
            throw;
        }

        foreach (var client in organizations.SelectMany(clients.Of))
        {
            client.SendSubjectsChanged();
        }
    }

    private void OnAccessChanged(AccessChanged news)
    {
        changedOrganizations[news.OrganizationId] = true;
        Wake();
    }

    private List<Guid> TakeChangedOrganizations()
    {
        var taken = changedOrganizations.Keys.ToList();
        foreach (var id in taken)
        {
            changedOrganizations.TryRemove(id, out _);
        }

        return taken;
    }
}
