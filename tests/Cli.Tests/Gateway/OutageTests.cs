using System.Net;
using System.Net.Sockets;
using BsnCloud.Domain.Postures;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;

namespace BsnCloud.Cli.Tests.Gateway;

public class OutageTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Field_case_6_six_hours_offline_and_a_restart_lose_nothing_and_the_fall_alerts_late(bool mqtt)
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var options = new AgentOptions(mqtt ? service.MqttUrl : service.Url, service.Admin.Key);
        var frames = new Scene("a", 1, "waist").Do(Posture.Supine, 10_000).Do(Posture.Walking, 20).Fall(30).Do(Posture.Supine, 11_550)
            .Do(Posture.Walking, 20)
            .EndingAt(service.NowMs);
        await service.StopAsync();
        using var folder = SpoolFolder.Temporary();
        await using (var before = GatewayAgent.Start(options, folder, NullLogger.Instance, TimeProvider.System))
        {
            frames[..21_600].ForEach(frame => before.Add(frame));
        }

        await using var agent = GatewayAgent.Start(options, folder, NullLogger.Instance, TimeProvider.System);
        frames[21_600..].ForEach(frame => agent.Add(frame));
        await service.StartAgainAsync();
        await Eventually.TrueAsync(() => agent.Health.SpoolFrames == 0);

        var alert = Assert.Single(await Eventually.GetAsync(() => service.Admin.AlertsAsync("a"), alerts => alerts.Count > 0));
        Assert.True(alert.GetProperty("late").GetBoolean());
        Assert.InRange(alert.UnixMs("at") - frames[10_020].Start.UnixMs, 0, 1500);
        Assert.Equal(frames.Count, await StoredAsync(service));
        Assert.Equal(frames[^1].End.UnixMs, (await service.Admin.GetAsync("subjects/a")).GetProperty("current").UnixMs("measuredAt"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Field_case_11_a_link_that_breaks_in_mid_upload_or_loses_the_answer_leaves_each_frame_stored_once(bool mqtt)
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var server = new Uri(mqtt ? service.MqttUrl : service.Url);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var frames = new Scene("a").Do(Posture.Walking, 400).EndingAt(service.NowMs);
        using var folder = SpoolFolder.Temporary();
        await using var agent = GatewayAgent.Start(
            new($"{server.Scheme}://{listener.LocalEndpoint}", service.Admin.Key), folder, NullLogger.Instance, TimeProvider.System);
        frames.ForEach(frame => agent.Add(frame));

        await RelayAsync(listener, server.Port, cutUpload: up => up > 20_000, cutAnswer: _ => false);
        Assert.Equal((400, 0), (agent.Health.SpoolFrames, await StoredAsync(service)));

        await RelayAsync(listener, server.Port, cutUpload: _ => false, cutAnswer: up => up > 3_000);
        Assert.Equal(400, agent.Health.SpoolFrames);
        Assert.InRange(await StoredAsync(service), 1, 399);

        _ = RelayAsync(listener, server.Port, cutUpload: _ => false, cutAnswer: _ => false);
        await Eventually.TrueAsync(() => agent.Health.SpoolFrames == 0);
        Assert.Equal((400, 0, 400), (agent.Tally.Acknowledged, agent.Tally.Rejected, await StoredAsync(service)));
    }

    [Fact]
    public async Task A_gateway_whose_clock_says_2036_is_corrected_and_its_status_shows_the_offset()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        using var folder = SpoolFolder.Temporary();
        await using var agent = GatewayAgent.Start(new(service.Url, service.Admin.Key), folder, NullLogger.Instance, new TenYearsFast());
        var frames = new Scene("a").Do(Posture.Sitting, 10).EndingAt(agent.Clock.Now.AsMeasured().UnixMs);
        frames.ForEach(frame => agent.Add(frame, onOwnClock: true));
        await Eventually.TrueAsync(() => agent.Health.SpoolFrames == 0);
        Assert.Equal((10, 0), (agent.Tally.Acknowledged, agent.Tally.Rejected));
        await Eventually.GetAsync(() => service.Admin.GetAsync("gateways"), page => page.GetRawText()
            .Contains("\"clockOffsetMs\":-315", StringComparison.Ordinal));
    }

    private static async Task<int> StoredAsync(TestService service)
    {
        await using var db = service.Database.Open();
        return await db.Set<FrameRow>().CountAsync();
    }

    /// <summary>Carries one connection, until a rule about the bytes uploaded so far cuts it.</summary>
    private static async Task RelayAsync(TcpListener listener, int port, Func<int, bool> cutUpload, Func<int, bool> cutAnswer)
    {
        using var near = await listener.AcceptTcpClientAsync();
        using var far = new TcpClient();
        await far.ConnectAsync(IPAddress.Loopback, port);
        var uploaded = 0;
        async Task CarryAsync(Stream from, Stream to, Func<int, bool> cut)
        {
            var buffer = new byte[4096];
            while (await from.ReadAsync(buffer) is var count and > 0 && !cut(count))
            {
                await to.WriteAsync(buffer.AsMemory(0, count));
            }
        }

        await Task.WhenAny(
            CarryAsync(near.GetStream(), far.GetStream(), count => cutUpload(uploaded += count)),
            CarryAsync(far.GetStream(), near.GetStream(), _ => cutAnswer(uploaded)));
    }

    private sealed class TenYearsFast : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddYears(10);
    }
}
