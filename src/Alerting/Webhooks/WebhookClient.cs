using System.Globalization;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Webhooks;

namespace BsnCloud.Alerting.Webhooks;

/// <param name="Status">The HTTP status; null when there was no answer.</param>
/// <param name="Error">Null when the receiver took the message.</param>
internal readonly record struct PostOutcome(int? Status, string? Error);

/// <summary>Posts a signed message. The answer's body is never read, so the log cannot be used to look into other systems.</summary>
internal sealed class WebhookClient(TargetRule targets, TimeProvider clock) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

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
        // Each post has a deadline by the injected clock.
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public void Dispose() => http.Dispose();

    public async Task<PostOutcome> PostAsync(Webhook webhook, WebhookMessage message, CancellationToken cancellation)
    {
        using var request = SignedRequest(webhook, message);
        using var deadline = new Deadline(Patience, clock, cancellation);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            var status = (int)response.StatusCode;
            return new PostOutcome(status, ErrorOf(status));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new PostOutcome(Status: null, $"The receiver did not answer within {Patience.TotalSeconds} s.");
        }
        catch (HttpRequestException failure)
        {
            return new PostOutcome(Status: null, ErrorOf(failure));
        }
    }

    private static string? ErrorOf(int status) => status switch
    {
        >= 200 and < 300 => null,
        >= 300 and < 400 => $"The receiver answered {status}. Redirects are not followed.",
        _ => $"The receiver answered {status}.",
    };

    /// <summary>The message of any other cause may quote what the receiver sent.</summary>
    private static string ErrorOf(HttpRequestException failure) => failure.InnerException switch
    {
        InputException or SocketException or AuthenticationException => failure.InnerException.Message,
        _ => "The receiver closed the connection, or did not answer in HTTP.",
    };

    private HttpRequestMessage SignedRequest(Webhook webhook, WebhookMessage message)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(message, Json);
        var id = message.Id.ToString();
        var timestamp = clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return new HttpRequestMessage(HttpMethod.Post, webhook.Url)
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
    }
}
