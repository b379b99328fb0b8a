using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Gateway.Tests.Fixtures;
using BsnCloud.Gateway.Uplinks;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Gateway.Tests.Agent;

public class GatewayAgentTests : Scratch
{
    /// <summary>These tests race the fake clock ahead of a real server, whose answers must not time out for that.</summary>
    private static readonly TimeSpan Endless = Timeout.InfiniteTimeSpan;

    private readonly FakeTimeProvider clock = new(DateTimeOffset.FromUnixTimeMilliseconds(Noon));

    [Theory]
    [InlineData("cut off")]
    [InlineData("error")]
    [InlineData("captive portal")]
    [InlineData("short receipt")]
    public async Task Field_case_11_an_upload_that_fails_halfway_loses_nothing(string fault)
    {
        await using var server = await ScriptedServer.StartAsync(clock);
        var requests = 0;
        server.Answer = (context, _) =>
        {
            requests++;
            if (requests % 2 == 1)
            {
                return null;
            }

            if (fault == "cut off")
            {
                context.Abort();
            }

            return fault switch
            {
                "captive portal" => Results.Text("<html>Welcome</html>"),
                "short receipt" => Results.Ok(new IngestReceipt(0, 0, [])),
                _ => Results.StatusCode(500),
            };
        };
        await RunAsync(server, async agent =>
        {
            Add(agent, 0, 1500);
            await DrainAsync(agent);
        });
        Assert.Equal(Enumerable.Range(0, 1500), Numbers(server.Stored).Order());
        Assert.True(requests > 2);
    }

    [Fact]
    public async Task Field_case_6_after_six_hours_and_a_restart_live_frames_go_first_and_none_is_lost()
    {
        await using var server = await ScriptedServer.StartAsync(clock);
        server.IsDown = true;
        await RunAsync(server, agent => Task.Run(() => Add(agent, 0, 10_800)));
        await RunAsync(server, async agent =>
        {
            Add(agent, 10_800, 10_800);
            clock.Advance(TimeSpan.FromHours(6));
            Add(agent, 21_600, 2);
            server.IsDown = false;
            await UntilAsync(() => !server.Stored.IsEmpty, () => clock.Advance(TimeSpan.FromMilliseconds(50)));
            await agent.DrainAsync(Soon);
        });
        Assert.Equal([21_600, 21_601, .. Enumerable.Range(0, 21_600)], Numbers(server.Stored));
    }

    [Fact]
    public async Task Retry_after_is_obeyed()
    {
        await using var server = await ScriptedServer.StartAsync(clock);
        var attempts = new List<DateTimeOffset>();
        server.Answer = (context, _) =>
        {
            attempts.Add(clock.GetUtcNow());
            context.Response.Headers.RetryAfter = "40";
            return attempts.Count == 1 ? Results.StatusCode(429) : null;
        };
        await RunAsync(server, agent =>
        {
            Add(agent, 0, 1);
            return DrainAsync(agent);
        });
        Assert.True(attempts[1] - attempts[0] >= TimeSpan.FromSeconds(40));
    }

    [Fact]
    public void The_wait_grows_to_ten_seconds_and_starts_over_after_a_success()
    {
        var pace = new Pace();
        var failure = new UplinkException(Fault.Passing, "");
        var waits = Enumerable.Range(0, 50).Select(_ => pace.Failed(failure).TotalSeconds).ToList();
        Assert.InRange(waits[0], 0.1, 0.25);
        Assert.All(waits.Skip(6), wait => Assert.InRange(wait, 5, 10));
        pace.Succeeded(1, TimeSpan.Zero);
        Assert.InRange(pace.Failed(failure).TotalSeconds, 0.1, 0.25);
    }

    [Fact]
    public async Task A_batch_that_is_too_large_is_split()
    {
        await using var server = await ScriptedServer.StartAsync(clock);
        server.Answer = (_, frames) => frames.Count > 7 ? Results.StatusCode(413) : null;
        await RunAsync(server, agent =>
        {
            Add(agent, 0, 200);
            return agent.DrainAsync(Soon);
        });
        Assert.Equal(Enumerable.Range(0, 200), Numbers(server.Stored));
    }

    [Fact]
    public async Task A_refused_key_keeps_the_frames_and_stays_out_of_the_log()
    {
        await using var server = await ScriptedServer.StartAsync(clock);
        server.Answer = (_, _) => Results.Problem("The key is\nrevoked.", statusCode: 401);
        await RunAsync(server, async agent =>
        {
            Add(agent, 0, 3);
            Assert.Contains("refused the key: 401 The key is?revoked",
                (await Assert.ThrowsAsync<InputException>(() => agent.DrainAsync(Soon))).Message);
            Assert.Equal(3, agent.Health.SpoolFrames);
        });
        Assert.DoesNotContain(Logged, line => line.Contains("secret", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Dropping_is_an_error_in_the_log_and_reaches_the_server()
    {
        await using var server = await ScriptedServer.StartAsync(clock);
        server.IsDown = true;
        using var folder = SpoolFolder.Claim(Folder);
        var options = new AgentOptions(server.Url, "secret") { SpoolLimitBytes = 20_000, Patience = Endless };
        await using var agent = GatewayAgent.Start(options, folder, this, clock);
        Add(agent, 0, 500);
        server.IsDown = false;
        await DrainAsync(agent);
        Assert.Single(Logged, line => line.StartsWith("Error: DATA LOST", StringComparison.Ordinal));
        Assert.Equal(500 - server.Stored.Count, server.Reports.Last().DroppedFrames);
        Assert.Contains(server.Reports.Last().Problems, problem => problem.Contains("limit", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_clock_that_starts_in_1970_is_corrected_also_for_frames_spooled_offline()
    {
        var wrong = new FakeTimeProvider(DateTimeOffset.UnixEpoch);
        await using var server = await ScriptedServer.StartAsync(new Shifted(wrong, Noon));
        server.IsDown = true;
        using var folder = SpoolFolder.Claim(Folder);
        await using var agent = GatewayAgent.Start(new AgentOptions(server.Url, "secret") { Patience = Endless }, folder, this, wrong);
        agent.Add(Second(0) with { Start = MeasuredTime.Zero }, onOwnClock: true);
        agent.Add(Second(500));
        server.IsDown = false;
        await UntilAsync(() => server.Stored.Count == 2, () => wrong.Advance(TimeSpan.FromMilliseconds(10)));
        agent.Add(Second(0) with { Start = new MeasuredTime(1000) }, onOwnClock: true);
        await agent.DrainAsync(Soon);
        var starts = server.Stored.Select(frame => frame.Start.UnixMs - Noon).ToList();
        Assert.InRange(starts[0], -900, 900);
        Assert.Equal([500_000, starts[0] + 1000], starts[1..]);
        Assert.InRange(server.Reports.Last().ClockOffsetMs!.Value, Noon - 900, Noon + 900);
    }

    [Fact]
    public async Task A_private_authority_is_trusted_only_when_it_is_given()
    {
        using var key = ECDsa.Create();
        var request = new CertificateRequest("CN=Test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var server = await ScriptedServer.StartAsync(clock, certificate);
        await RunAsync(server, async agent =>
        {
            Add(agent, 0, 1);
            Assert.Contains("--ca", (await Assert.ThrowsAsync<InputException>(() => agent.DrainAsync(Soon))).Message);
        });
        await RunAsync(server, agent => agent.DrainAsync(Soon), Write("ca.pem", certificate.ExportCertificatePem()));
        Assert.Single(server.Stored);
    }

    private static void Add(GatewayAgent agent, int first, int count)
    {
        var frame = Second(0);
        foreach (var number in Enumerable.Range(first, count))
        {
            agent.Add(frame with { Start = AfterNoon(number * 1000) });
        }
    }

    private Task DrainAsync(GatewayAgent agent) =>
        UntilAsync(() => agent.Health.SpoolFrames == 0, () => clock.Advance(TimeSpan.FromMilliseconds(500)));

    private async Task RunAsync(ScriptedServer server, Func<GatewayAgent, Task> work, string? authority = null)
    {
        using var folder = SpoolFolder.Claim(Folder);
        await using var agent = GatewayAgent.Start(
            new AgentOptions(server.Url, "secret") { CertificateAuthority = authority, Patience = Endless }, folder, this, clock);
        await work(agent);
    }

    private sealed class Shifted(TimeProvider clock, long byMs) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => clock.GetUtcNow().AddMilliseconds(byMs);
    }
}
