using BsnCloud.Alerting.Views;
using BsnCloud.Storage;
using BsnCloud.Storage.Webhooks;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>Makes one attempt at a delivery, and stores how it went.</summary>
public sealed class WebhookSender(TargetRule targets, TimeProvider clock) : IDisposable
{
    // If the process dies in an attempt, another tries after this long.
    private static readonly TimeSpan ClaimLasts = 3 * WebhookClient.Patience;

    // The wait after each failed attempt. The last one repeats.
    private static readonly int[] RetrySeconds = [2, 5, 15, 30, 60, 120, 300];

    private readonly WebhookClient client = new(targets, clock);

    public void Dispose() => client.Dispose();

    /// <param name="delivery">Tracked by <paramref name="db"/>.</param>
    public async Task AttemptAsync(BsnDb db, WebhookDelivery delivery, CancellationToken cancellation)
    {
        try
        {
            Claim(delivery, clock.GetUtcNow());
            await db.SaveChangesAsync(cancellation);

            var webhook = await db.Set<Webhook>().AsNoTracking().FirstOrDefaultAsync(found => found.Id == delivery.WebhookId, cancellation);
            if (webhook is null)
            {
                return;
            }

            var alert = await ReadAlertAsync(db, webhook, delivery.AlertId, cancellation);
            var message = new WebhookMessage(delivery.Id, delivery.Event, delivery.At, alert);
            var outcome = await client.PostAsync(webhook, message, cancellation);

            Record(delivery, outcome, clock.GetUtcNow());
            await db.SaveChangesAsync(CancellationToken.None);
        }
        catch (DbUpdateConcurrencyException)
        {
            // Another process has claimed it, or it has been deleted.
        }
    }

    /// <summary>A test is sent once, whatever happens.</summary>
    private static bool IsTest(WebhookDelivery delivery) => delivery.AlertId is null;

    private static void Claim(WebhookDelivery delivery, DateTimeOffset now)
    {
        delivery.Attempts++;
        delivery.LastAttemptAt = now;
        delivery.NextAttemptAt = IsTest(delivery) ? null : now + ClaimLasts;
    }

    private static void Record(WebhookDelivery delivery, PostOutcome outcome, DateTimeOffset now)
    {
        delivery.Status = outcome.Status;
        delivery.Error = outcome.Error;
        if (outcome.Error is null)
        {
            delivery.DeliveredAt = now;
            delivery.NextAttemptAt = null;
        }
        else
        {
            delivery.DeliveredAt = null;
            delivery.NextAttemptAt = RetryTimeOf(delivery, now);
        }
    }

    /// <summary>Null when the delivery is given up.</summary>
    private static DateTimeOffset? RetryTimeOf(WebhookDelivery delivery, DateTimeOffset now)
    {
        if (IsTest(delivery))
        {
            return null;
        }

        var step = Math.Min(delivery.Attempts, RetrySeconds.Length) - 1;
        var retryAt = now.AddSeconds(RetrySeconds[step]);
        var giveUpAt = delivery.At + WebhookEvents.Life;
        return retryAt < giveUpAt ? retryAt : null;
    }

    private static async Task<AlertView?> ReadAlertAsync(BsnDb db, Webhook webhook, Guid? id, CancellationToken cancellation)
    {
        var alert = await db.Alerts.AsNoTracking()
            .Include(alert => alert.Covers)
            .FirstOrDefaultAsync(alert => alert.Id == id, cancellation);
        if (alert is null)
        {
            return null;
        }

        var people = await AlertSubjects.ReadAsync(db.Subjects, [alert], cancellation);
        var view = people.ViewOf(alert);
        return webhook.IncludeNames ? view : view with { SubjectName = null, Note = null };
    }
}
