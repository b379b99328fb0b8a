using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Webhooks;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>Stores a delivery for each event of an alert that a webhook wants. Every API process does, and the ids make it one.</summary>
internal sealed class DeliveryPlanner(
    Database database, LiveFeed feed, Courier courier, TimeProvider clock, ILogger<DeliveryPlanner> logger)
    : WakingRepeater(period: TimeSpan.FromSeconds(2), rest: TimeSpan.FromMilliseconds(200), clock, logger)
{
    private const int BatchSize = 500;

    // A change is stamped before it commits, perhaps by a machine whose clock differs.
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan LogKeptFor = TimeSpan.FromDays(30);

    // What the last scan dealt with. Scans overlap, and this spares the next one the work.
    private HashSet<AlertVersion> planned = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<AlertsChanged>(_ => Wake());
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        var now = Clock.GetUtcNow();
        var webhooks = await db.Set<Webhook>().AsNoTracking().Where(webhook => webhook.Enabled).ToListAsync(cancellation);
        var plannedInThisScan = new HashSet<AlertVersion>();
        foreach (var webhook in webhooks)
        {
            var versions = await RecentVersionsAsync(db, webhook, cancellation);
            if (!await TryPlanAsync(webhook, versions, now, cancellation))
            {
                continue;
            }

            plannedInThisScan.UnionWith(versions);
            if (now - webhook.ScannedUntil > Overlap)
            {
                await MarkScannedAsync(db, webhook.Id, now, cancellation);
                await TrimLogAsync(db, webhook.Id, now - LogKeptFor, cancellation);
            }
        }

        planned = plannedInThisScan;
    }

    private static async Task<List<AlertVersion>> RecentVersionsAsync(BsnDb db, Webhook webhook, CancellationToken cancellation)
    {
        var since = webhook.ScannedUntil - Overlap;
        var recent = await db.Alerts
            .Where(alert => alert.UpdatedAt >= since)
            .Select(alert => new { alert.Id, alert.OrganizationId, alert.UpdatedAt })
            .ToListAsync(cancellation);
        var own = recent.Where(alert => alert.OrganizationId == webhook.OrganizationId);
        return [.. own.Select(alert => new AlertVersion(webhook.Id, alert.Id, alert.UpdatedAt))];
    }

    private static async Task MarkScannedAsync(BsnDb db, Guid webhookId, DateTimeOffset until, CancellationToken cancellation) =>
        await db.Set<Webhook>()
            .Where(webhook => webhook.Id == webhookId)
            .ExecuteUpdateAsync(set => set.SetProperty(webhook => webhook.ScannedUntil, until), cancellation);

    private static async Task TrimLogAsync(BsnDb db, Guid webhookId, DateTimeOffset cut, CancellationToken cancellation) =>
        await db.Set<WebhookDelivery>()
            .Where(delivery => delivery.WebhookId == webhookId && delivery.At < cut)
            .ExecuteDeleteAsync(cancellation);

    /// <summary>False when some of it must be done again.</summary>
    private async Task<bool> TryPlanAsync(Webhook webhook, List<AlertVersion> versions, DateTimeOffset now, CancellationToken cancellation)
    {
        var changedAlerts = versions.Where(version => !planned.Contains(version)).Select(version => version.AlertId);
        var isComplete = true;
        foreach (var batch in changedAlerts.Chunk(BatchSize))
        {
            if (!await TryPlanBatchAsync(webhook, [.. batch], now, cancellation))
            {
                isComplete = false;
            }
        }

        return isComplete;
    }

    private async Task<bool> TryPlanBatchAsync(Webhook webhook, List<Guid> alertIds, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var alerts = await db.Alerts.AsNoTracking().Where(alert => alertIds.Contains(alert.Id)).ToListAsync(cancellation);
        var wanted = alerts.SelectMany(alert => WebhookEvents.DeliveriesOf(webhook, alert, now)).ToList();
        var wantedIds = wanted.ConvertAll(delivery => delivery.Id);
        var stored = await db.Set<WebhookDelivery>()
            .Select(delivery => delivery.Id)
            .Where(id => wantedIds.Contains(id))
            .ToListAsync(cancellation);
        if (stored.Count == wanted.Count)
        {
            return true;
        }

        try
        {
            db.AddRange(wanted.ExceptBy(stored, delivery => delivery.Id));
            await db.SaveChangesAsync(cancellation);
            courier.Wake();
            return true;
        }
        catch (DbUpdateException failure) when (Database.IsConflict(failure))
        {
            // Another process stored some of them first.
            Wake();
            return false;
        }
    }

    private readonly record struct AlertVersion(Guid WebhookId, Guid AlertId, DateTimeOffset UpdatedAt);
}
