using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Uplinks;

internal sealed class HttpUplink : IUplink
{
    private const int LongestAnswerBytes = 4 << 20;

    private readonly Uri server;
    private readonly TimeProvider clock;
    private readonly HttpClient http;

    public HttpUplink(Uri server, string key, X509Certificate2Collection? roots, TimeProvider clock)
    {
        this.server = new Uri(server.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/");
        this.clock = clock;
        http = new HttpClient(CreateHandler(server, roots))
        {
            BaseAddress = this.server,
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = LongestAnswerBytes,
        };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
    }

    public ElapsedTime? HeardAt => null;

    public async Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation)
    {
        var answer = await PostAsync("api/v1/frames", payload, BinaryFrames.MediaType, cancellation);
        if (answer.Failure is not null)
        {
            throw answer.Failure;
        }

        return answer.Reply.ToReceipt();
    }

    public async Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(health, JsonSerializerOptions.Web);
        var answer = await PostAsync("api/v1/gateway/health", body, "application/json", cancellation);

        // A proxy that passes on nothing but frames must not stop them.
        var takesNoReports = answer.Status is HttpStatusCode.NotFound or HttpStatusCode.BadRequest;
        if (answer.Failure is not null && !takesNoReports)
        {
            throw answer.Failure;
        }

        return answer.Reply.ToServerTime();
    }

    public void Dispose() => http.Dispose();

    private static SocketsHttpHandler CreateHandler(Uri server, X509Certificate2Collection? roots)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !server.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
        };
        if (roots is not null)
        {
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            policy.CustomTrustStore.AddRange(roots);
            handler.SslOptions.CertificateChainPolicy = policy;
        }

        return handler;
    }

    private async Task<Answer> PostAsync(string path, byte[] body, string mediaType, CancellationToken cancellation)
    {
        try
        {
            using var content = new ByteArrayContent(body) { Headers = { ContentType = new(mediaType) } };
            using var response = await http.PostAsync(path, content, cancellation);
            var reply = Reply.Read(await response.Content.ReadAsByteArrayAsync(cancellation));
            var failure = response.IsSuccessStatusCode ? null : FailureOf(response, reply);
            return new Answer(response.StatusCode, reply, failure);
        }
        catch (Exception failure)
            when (failure is HttpRequestException or IOException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw UplinkException.Unreachable(server, failure);
        }
    }

    private UplinkException FailureOf(HttpResponseMessage response, Reply reply)
    {
        var status = (int)response.StatusCode;
        var answer = $"{status} {reply.Detail ?? reply.Title ?? response.ReasonPhrase}";
        var location = response.Headers.Location;
        return status switch
        {
            401 or 403 => UplinkException.KeyRefused(server, answer),
            413 => new(Fault.TooLarge, $"{server.Authority} answered {answer}"),
            408 or 425 or 429 or >= 500 => new(Fault.Passing, $"{server.Authority} answered {answer}", RetryAfter(response.Headers)),
            _ => new(Fault.Refused, $"{server.Authority} does not take frames at this address: {answer} {location}".TrimEnd()),
        };
    }

    private TimeSpan? RetryAfter(HttpResponseHeaders headers)
    {
        if (headers.RetryAfter?.Date is { } retryAt)
        {
            // The date is by the server's clock, which the host's wall clock can only stand in for.
            var serverNow = headers.Date ?? clock.GetUtcNow();
            return retryAt - serverNow;
        }

        return headers.RetryAfter?.Delta;
    }

    private sealed record Answer(HttpStatusCode Status, Reply Reply, UplinkException? Failure);
}
