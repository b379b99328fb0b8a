using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Webhooks;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>Stores a delivery for each event of an alert that a webhook wants. Every API process does, and the ids make it one.</summary>
internal sealed class DeliveryPlanner(Database database, LiveFeed feed, Courier courier, TimeProvider clock, ILogger<DeliveryPlanner> logger)
    : WakingRepeater(TimeSpan.FromSeconds(2), rest: TimeSpan.FromMilliseconds(200), clock, logger)
{
    private const int BatchSize = 500;

    // A change is stamped before it commits, perhaps by a machine whose clock differs.
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan LogKeptFor = TimeSpan.FromDays(30);

    private HashSet<(Guid Webhook, Guid Alert, DateTimeOffset UpdatedAt)> planned = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<AlertsChanged>(_ => Wake());
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        var now = Clock.GetUtcNow();
        var seen = new HashSet<(Guid, Guid, DateTimeOffset)>();
        foreach (var webhook in await db.Set<Webhook>().AsNoTracking().Where(webhook => webhook.Enabled).ToListAsync(cancellation))
        {
            var since = webhook.ScannedUntil - Overlap;
            var recent = await db.Alerts.Where(alert => alert.UpdatedAt >= since)
                .Select(alert => new { alert.Id, alert.OrganizationId, alert.UpdatedAt }).ToListAsync(cancellation);
            var versions = recent.Where(alert => alert.OrganizationId == webhook.OrganizationId)
                .Select(alert => (Webhook: webhook.Id, Alert: alert.Id, alert.UpdatedAt)).ToList();
            var complete = true;
            foreach (var batch in versions.Where(version => !planned.Contains(version)).Select(version => version.Alert).Chunk(BatchSize))
            {
                complete &= await PlanAsync(webhook, [.. batch], now, cancellation);
            }

            seen.UnionWith(complete ? versions : []);
            if (complete && now - webhook.ScannedUntil > Overlap)
            {
                await MoveOnAsync(db, webhook.Id, now, cancellation);
            }
        }

        planned = seen;
    }

    private static async Task MoveOnAsync(BsnDb db, Guid webhookId, DateTimeOffset now, CancellationToken cancellation)
    {
        var cut = now - LogKeptFor;
        await db.Set<Webhook>().Where(webhook => webhook.Id == webhookId)
            .ExecuteUpdateAsync(set => set.SetProperty(webhook => webhook.ScannedUntil, now), cancellation);
        await db.Set<WebhookDelivery>().Where(delivery => delivery.WebhookId == webhookId && delivery.At < cut)
            .ExecuteDeleteAsync(cancellation);
    }

    /// <summary>False when it must be done again.</summary>
    private async Task<bool> PlanAsync(Webhook webhook, List<Guid> alertIds, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var alerts = await db.Alerts.AsNoTracking().Where(alert => alertIds.Contains(alert.Id)).ToListAsync(cancellation);
        var wanted = alerts.SelectMany(alert => WebhookEvents.DeliveriesOf(webhook, alert, now)).ToList();
        var ids = wanted.ConvertAll(delivery => delivery.Id);
        var stored = await db.Set<WebhookDelivery>().Select(delivery => delivery.Id).Where(id => ids.Contains(id))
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
}
