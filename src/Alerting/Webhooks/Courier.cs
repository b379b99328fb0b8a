using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Webhooks;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>Sends what is due: one message at a time to each webhook, oldest first, and no webhook waiting for another.</summary>
internal sealed class Courier(Database database, WebhookSender sender, TimeProvider clock, ILogger<Courier> logger)
    : WakingRepeater(period: TimeSpan.FromSeconds(1), rest: TimeSpan.FromMilliseconds(10), clock, logger)
{
    // By webhook. A round sends until nothing more is due.
    private readonly Dictionary<Guid, Task> rounds = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await base.ExecuteAsync(stoppingToken);
        await Task.WhenAll(rounds.Values).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        var ended = TakeEndedRounds();

        await using var db = database.Open();
        var waiting = await Due(db).Select(delivery => delivery.WebhookId).Distinct().ToListAsync(cancellation);
        foreach (var webhookId in waiting)
        {
            if (!rounds.ContainsKey(webhookId))
            {
                rounds[webhookId] = Task.Run(() => DeliverAllAsync(webhookId, cancellation), cancellation);
            }
        }

        // So that a round's failure is logged.
        await Task.WhenAll(ended);
    }

    private List<Task> TakeEndedRounds()
    {
        var ended = new List<Task>();
        foreach (var (webhookId, round) in rounds)
        {
            if (round.IsCompleted)
            {
                rounds.Remove(webhookId);
                ended.Add(round);
            }
        }

        return ended;
    }

    private IQueryable<WebhookDelivery> Due(BsnDb db)
    {
        var now = Clock.GetUtcNow();
        var enabled = db.Set<Webhook>().Where(webhook => webhook.Enabled);
        return db.Set<WebhookDelivery>()
            .Where(delivery => delivery.NextAttemptAt <= now)
            .Where(delivery => enabled.Any(webhook => webhook.Id == delivery.WebhookId));
    }

    private async Task DeliverAllAsync(Guid webhookId, CancellationToken cancellation)
    {
        while (true)
        {
            await using var db = database.Open();

            // What has never been tried goes first: a new fall must not wait behind retries that each run into the time limit.
            var next = await Due(db)
                .Where(delivery => delivery.WebhookId == webhookId)
                .OrderBy(delivery => delivery.Attempts > 0)
                .ThenBy(delivery => delivery.At)
                .FirstOrDefaultAsync(cancellation);
            if (next is null)
            {
                return;
            }

            await sender.AttemptAsync(db, next, cancellation);
        }
    }
}
