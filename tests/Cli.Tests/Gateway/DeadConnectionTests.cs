using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Cli.Tests.Gateway;

/// <summary>The gateway's clock moves only when a test moves it, so what gets through has taken no longer than that.</summary>
public class DeadConnectionTests
{
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task Field_case_36_a_fall_gets_past_a_silent_connection_in_four_seconds(bool mqtt) =>
        RunAsync(mqtt, new Scene("a", 1, "waist").Do(Posture.Walking, 20).Fall(15), async (service, link, agent, frames) =>
        {
            link.SilenceOpenConnections();
            agent.Add(frames[0]);
            await Eventually.TrueAsync(() => link.SwallowedBytes > 0);
            frames[1..].ForEach(frame => agent.Add(frame));
            clock.Advance(TimeSpan.FromSeconds(4));

            Assert.Single(await Eventually.GetAsync(() => service.Admin.AlertsAsync("a"), alerts => alerts.Count > 0));
            Assert.Contains(agent.Health.Problems, problem => problem.Contains("was replaced", StringComparison.Ordinal));
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task Field_case_36_a_backlog_gets_through_a_link_of_a_kilobyte_a_second(bool mqtt) =>
        RunAsync(mqtt, new Scene("a").Do(Posture.Walking, 300), async (_, link, agent, frames) =>
        {
            link.OnUpload = bytes => clock.Advance(TimeSpan.FromMilliseconds(bytes));
            frames.ForEach(frame => agent.Add(frame));
            await Eventually.TrueAsync(() => agent.Health.SpoolFrames == 0);
            Assert.Equal(frames.Count + 1, agent.Tally.Acknowledged);
        });

    [Fact]
    public Task Field_case_36_an_mqtt_link_that_answers_pings_is_kept_while_its_acknowledgement_waits() =>
        RunAsync(mqtt: true, new Scene("a").Do(Posture.Walking, 2), async (_, link, agent, frames) =>
        {
            var databaseIsBack = new TaskCompletionSource();
            link.AnswersWaitFor = databaseIsBack.Task;
            var uploaded = new TaskCompletionSource();
            link.OnUpload = _ => uploaded.TrySetResult();
            agent.Add(frames[0]);
            await uploaded.Task;
            for (var ping = 1; ping <= 20; ping++)
            {
                clock.Advance(TimeSpan.FromMilliseconds(500));
                await Eventually.TrueAsync(() => link.Pongs >= ping);
            }

            databaseIsBack.SetResult();
            await Eventually.TrueAsync(() => agent.Health.SpoolFrames == 0);
            Assert.Equal(1, link.Connections);
        });

    /// <summary>Sends the scene's first frame, so that a connection is open, and gives the test the others.</summary>
    private async Task RunAsync(bool mqtt, Scene scene, Func<TestService, FaultyLink, GatewayAgent, List<Frame>, Task> test)
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        await using var link = new FaultyLink(new Uri(mqtt ? service.MqttUrl : service.Url));
        link.Start();
        using var folder = SpoolFolder.Temporary();
        await using var agent = GatewayAgent.Start(new AgentOptions(link.Url, service.Admin.Key), folder, NullLogger.Instance, clock);
        var frames = scene.EndingAt(service.NowMs);
        agent.Add(frames[0]);
        await Eventually.TrueAsync(() => agent.Health.SpoolFrames == 0);
        await test(service, link, agent, frames[1..]);
    }
}
