using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Uplinks;

internal sealed class HttpUplink : IUplink
{
    private readonly Uri server;
    private readonly HttpClient http;

    public HttpUplink(Uri server, string key, X509Certificate2Collection? roots)
    {
        this.server = new Uri(server.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/");
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !server.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
        };
        if (roots is not null)
        {
            handler.SslOptions.CertificateChainPolicy =
                new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            handler.SslOptions.CertificateChainPolicy.CustomTrustStore.AddRange(roots);
        }

        http = new HttpClient(handler)
        {
            BaseAddress = this.server,
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = 4 << 20,
        };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
    }

    public async Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation)
    {
        var (reply, failure, _) = await PostAsync("api/v1/frames", payload, BinaryFrames.MediaType, cancellation);
        return failure is null ? reply.Receipt : throw failure;
    }

    public async Task<long?> ReportAsync(GatewayHealth health, CancellationToken cancellation)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(health, JsonSerializerOptions.Web);
        var (reply, failure, status) = await PostAsync("api/v1/gateway/health", body, "application/json", cancellation);

        // A proxy that passes on nothing but frames must not stop them.
        return failure is null || status is HttpStatusCode.NotFound or HttpStatusCode.BadRequest ? reply.ServerTime : throw failure;
    }

    public void Dispose() => http.Dispose();

    private async Task<(Reply Reply, UplinkException? Failure, HttpStatusCode Status)> PostAsync(
        string path, byte[] body, string mediaType, CancellationToken cancellation)
    {
        try
        {
            using var content = new ByteArrayContent(body) { Headers = { ContentType = new(mediaType) } };
            using var response = await http.PostAsync(path, content, cancellation);
            var reply = Reply.Read(await response.Content.ReadAsByteArrayAsync(cancellation));
            return (reply, response.IsSuccessStatusCode ? null : FailureOf(response, reply), response.StatusCode);
        }
        catch (Exception failure)
            when (failure is HttpRequestException or IOException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw UplinkException.Unreachable(server, failure);
        }
    }

    private UplinkException FailureOf(HttpResponseMessage response, Reply reply)
    {
        var answer = $"{(int)response.StatusCode} {reply.Detail ?? reply.Title ?? response.ReasonPhrase}";
        var retryAfter = response.Headers.RetryAfter;
        var wait = retryAfter?.Delta ?? (retryAfter?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
        return (int)response.StatusCode switch
        {
            401 or 403 => new(Fault.Refused, $"{server.Authority} refused the key: {answer}"),
            413 => new(Fault.TooLarge, $"{server.Authority} answered {answer}"),
            408 or 425 or 429 or >= 500 => new(Fault.Passing, $"{server.Authority} answered {answer}", wait),
            _ => new(
                Fault.Refused, $"{server.Authority} does not take frames at this address: {answer} {response.Headers.Location}".TrimEnd()),
        };
    }
}
