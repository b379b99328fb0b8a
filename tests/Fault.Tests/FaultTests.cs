using System.Diagnostics;
using System.Net;

namespace BsnCloud.Fault.Tests;

/// <summary>Field case 5, and each fault of a deployment, one after another under the same traffic.</summary>
[Collection<SharedServers>]
public class FaultTests
{
    [Fact]
    public async Task One_machine_loses_nothing_to_kill_9_a_cut_off_gateway_or_a_stop()
    {
        await using var cluster = new Cluster(null, null);
        await cluster.StartAsync(("all", "api,ingest,inference"));
        var url = cluster.UrlOf("all");
        await using var traffic = await Traffic.StartAsync(url, url, cluster.Key);
        await traffic.FlowsAsync(url);

        cluster.Kill("all");
        await cluster.StartAsync("all");
        await traffic.FlowsAsync(url);

        traffic.IsCutOff = true;
        await traffic.PassAsync(8);
        traffic.IsCutOff = false;
        await traffic.FlowsAsync(url);

        Assert.Equal(0, await cluster.StopAsync("all"));
        await cluster.StartAsync("all");
        await traffic.VerifyAsync();
    }

    [Fact]
    public async Task Separate_roles_lose_nothing_to_kills_a_frozen_worker_or_crashed_servers()
    {
        await using var cluster = new Cluster(await Servers.NewDatabaseAsync(), await Servers.BusAsync());
        await cluster.StartAsync(("api", "api"), ("ingest", "ingest"), ("first", "inference"), ("second", "inference,api"));
        var api = cluster.UrlOf("api");
        await using var traffic = await Traffic.StartAsync(api, cluster.UrlOf("ingest"), cluster.Key);
        using var probe = new HttpClient { BaseAddress = new Uri(cluster.UrlOf("ingest")) };
        Task ReadinessAsync(HttpStatusCode status) =>
            Eventually.TrueAsync(async () => (await probe.GetAsync("/health/ready")).StatusCode == status);
        await traffic.FlowsAsync(api, cluster.UrlOf("second"));

        cluster.Kill("first");
        var watch = Stopwatch.StartNew();
        await traffic.FlowsAsync(api);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Everyone was live again {watch.Elapsed.TotalSeconds:0.0} s after a worker's death.");
        cluster.Kill("api");
        cluster.Kill("ingest");
        await Task.WhenAll(cluster.StartAsync("first"), cluster.StartAsync("api"), cluster.StartAsync("ingest"));
        await traffic.FlowsAsync(api);

        await cluster.SignalAsync("second", "STOP");
        await traffic.FlowsAsync(api);
        await cluster.SignalAsync("second", "CONT");
        await traffic.FlowsAsync(api, cluster.UrlOf("second"));

        await Servers.CrashAsync("bus", async () =>
        {
            await ReadinessAsync(HttpStatusCode.ServiceUnavailable);
            await traffic.FlowsAsync(api);
        });
        await ReadinessAsync(HttpStatusCode.OK);

        await Servers.CrashAsync("database", async () =>
        {
            await ReadinessAsync(HttpStatusCode.ServiceUnavailable);
            await traffic.PassAsync(4);
        });
        await ReadinessAsync(HttpStatusCode.OK);
        await traffic.FlowsAsync(api);

        Assert.Equal(0, await cluster.StopAsync("first"));
        await traffic.FlowsAsync(api);
        await traffic.VerifyAsync();
    }
}
