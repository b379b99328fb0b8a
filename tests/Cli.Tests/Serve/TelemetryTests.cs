using System.Collections.Concurrent;
using System.Text;
using BsnCloud.Domain.Postures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace BsnCloud.Cli.Tests.Serve;

public class TelemetryTests
{
    [Fact]
    public async Task A_collector_gets_metrics_and_traces_without_keys_or_names()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var collector = builder.Build();
        var received = new ConcurrentQueue<string>();
        collector.Run(async context => received.Enqueue(await new StreamReader(context.Request.Body, Encoding.Latin1).ReadToEndAsync()));
        await collector.StartAsync();
        await using var service = await TestService.StartAsync(
            Store.Sqlite, null, $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Urls.Single()}", "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
                "OTEL_METRIC_EXPORT_INTERVAL=500", "OTEL_BSP_SCHEDULE_DELAY=500");

        await service.Admin.AddSubjectAsync("a", "Mrs Secretname");
        await service.Admin.GetAsync("subjects?search=Secretname");
        await service.Admin.SendFramesAsync(new Scene("a").Do(Posture.Walking, 8).Fall().EndingAt(service.NowMs));

        string[] expected = ["bsn.ingest.frames", "bsn.ingest.queue.depth", "bsn.inference.lag", "bsn.alerts.latency", "raise fall"];
        await Eventually.GetAsync(() => Task.FromResult(expected.Where(name => !received.Any(body => body.Contains(name))).ToList()),
            missing => missing.Count == 0);
        Assert.DoesNotContain(received, body => body.Contains("Secretname") || body.Contains(service.Admin.Key));
    }
}
