using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using BsnCloud.Domain.Frames;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Tests.Fixtures;

/// <summary>Stands in for the service where a test needs answers that a healthy service never gives.</summary>
internal sealed class ScriptedServer : IAsyncDisposable
{
    private WebApplication app = null!;

    public string Url => app.Urls.Single();

    public ConcurrentQueue<Frame> Stored { get; } = new();

    public ConcurrentQueue<GatewayHealth> Reports { get; } = new();

    /// <summary>An answer to a payload in place of storing it, or null.</summary>
    public Func<HttpContext, List<Frame>, IResult?> Answer { get; set; } = (_, _) => null;

    public bool IsDown { get; set; }

    public static async Task<ScriptedServer> StartAsync(TimeProvider? clock = null, X509Certificate2? certificate = null)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseKestrelHttpsConfiguration()
            .ConfigureKestrel(
                kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => _ = certificate is null ? port : port.UseHttps(certificate)));
        var server = new ScriptedServer { app = builder.Build() };
        server.app.Use((context, next) => server.IsDown ? Results.StatusCode(502).ExecuteAsync(context) : next(context));
        server.app.MapPost("/api/v1/frames", server.TakeAsync);
        server.app.MapPost("/api/v1/gateway/health", (GatewayHealth health) =>
        {
            server.Reports.Enqueue(health);
            return new { serverTime = (clock ?? TimeProvider.System).GetUtcNow().ToUnixTimeMilliseconds() };
        });
        await server.app.StartAsync();
        return server;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task<IResult> TakeAsync(HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        var frames = FramePayload.Read(body.ToArray()).Select(entry => entry.Frame!).ToList();
        if (Answer(request.HttpContext, frames) is { } answer)
        {
            return answer;
        }

        frames.ForEach(Stored.Enqueue);
        return Results.Ok(new IngestReceipt(frames.Count, 0, []));
    }
}
