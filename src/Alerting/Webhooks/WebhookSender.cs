using System.Globalization;
using System.Security.Authentication;
using System.Text.Json;
using BsnCloud.Alerting.Views;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Webhooks;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Alerting.Webhooks;

/// <param name="Timestamp">When the event happened.</param>
/// <param name="Alert">As it is when the message is sent; null in a test.</param>
internal sealed record WebhookMessage(Guid Id, string Type, DateTimeOffset Timestamp, AlertView? Alert);

/// <summary>Makes one attempt at a delivery, and stores how it went.</summary>
public sealed class WebhookSender(TargetRule targets, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    // If the process dies in an attempt, another tries after this long.
    private static readonly TimeSpan Claim = 3 * Patience;
    private static readonly int[] RetrySeconds = [2, 5, 15, 30, 60, 120, 300];

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Converters = { new InstantConverter() } };

    private readonly HttpClient http = new(new SocketsHttpHandler
    {
        ConnectCallback = targets.ConnectAsync,
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        ActivityHeadersPropagator = null,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    })
    {
        Timeout = Patience,
    };

    public void Dispose() => http.Dispose();

    /// <param name="delivery">Tracked by <paramref name="db"/>.</param>
    public async Task AttemptAsync(BsnDb db, WebhookDelivery delivery, CancellationToken cancellation)
    {
        try
        {
            var started = time.GetUtcNow();
            (delivery.Attempts, delivery.LastAttemptAt) = (delivery.Attempts + 1, started);
            delivery.NextAttemptAt = delivery.AlertId is null ? null : started + Claim;
            await db.SaveChangesAsync(cancellation);
            if (await db.Set<Webhook>().AsNoTracking()
                .FirstOrDefaultAsync(found => found.Id == delivery.WebhookId, cancellation) is not { } webhook)
            {
                return;
            }

            var message =
                new WebhookMessage(delivery.Id, delivery.Event, delivery.At, await AlertAsync(db, webhook, delivery.AlertId, cancellation));
            (delivery.Status, delivery.Error) = await PostAsync(webhook, message, cancellation);

            var now = time.GetUtcNow();
            var retryAt = now.AddSeconds(RetrySeconds[Math.Min(delivery.Attempts, RetrySeconds.Length) - 1]);
            delivery.DeliveredAt = delivery.Error is null ? now : null;
            delivery.NextAttemptAt = delivery is { Error: not null, AlertId: not null } && retryAt < delivery.At + WebhookEvents.Life
                ? retryAt
                : null;
            await db.SaveChangesAsync(CancellationToken.None);
        }
        catch (DbUpdateConcurrencyException)
        {
            // Another process has claimed it, or it has been deleted.
        }
    }

    private static async Task<AlertView?> AlertAsync(BsnDb db, Webhook webhook, Guid? id, CancellationToken cancellation)
    {
        var alerts = await db.Alerts.AsNoTracking().Include(alert => alert.Covers).Where(alert => alert.Id == id).ToListAsync(cancellation);
        var view = alerts.Select((await AlertSubjects.ReadAsync(db.Subjects, alerts, cancellation)).ViewOf).SingleOrDefault();
        return webhook.IncludeNames || view is null ? view : view with { SubjectName = null, Note = null };
    }

    /// <summary>The answer's body is never read, so the log cannot be used to look into other systems.</summary>
    private async Task<(int? Status, string? Error)> PostAsync(Webhook webhook, WebhookMessage message, CancellationToken cancellation)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(message, Json);
        var (id, timestamp) = (message.Id.ToString(), time.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture));
        using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", "BsnCloud" },
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", WebhookSignature.Of(webhook.Secret, id, timestamp, body) },
            },
        };
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            var status = (int)response.StatusCode;
            var hint = status / 100 == 3 ? " Redirects are not followed." : "";
            return (status, response.IsSuccessStatusCode ? null : $"The receiver answered {status}.{hint}");
        }
        catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return (null, $"The receiver did not answer within {Patience.TotalSeconds} s.");
        }
        catch (HttpRequestException failure)
        {
            return (null, failure.InnerException switch
            {
                Domain.InputException or System.Net.Sockets.SocketException or AuthenticationException => failure.InnerException.Message,
                _ => "The receiver closed the connection, or did not answer in HTTP.",
            });
        }
    }
}
