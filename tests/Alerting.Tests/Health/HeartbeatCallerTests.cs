using BsnCloud.Alerting.Health;
using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Workers;
using BsnCloud.Tests.Support.Api;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Alerting.Tests.Health;

public sealed class HeartbeatCallerTests : IDisposable
{
    private const string Secret = "5ecre7";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bsn-heartbeat-");
    private readonly FakeTimeProvider clock = new();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Field_case_40_the_monitor_is_called_at_its_interval_and_only_while_a_fall_would_be_alerted()
    {
        await using var database = await Database.OpenAsync(folder.FullName, null, clock);
        await using var monitor = await Receiver.StartAsync();
        var intake = new IntakeLog(database);
        var roster = new WorkerRoster(database);
        var progress = new ProgressStore(database);
        var log = new ListLogger<HeartbeatCaller>();
        var options = new HeartbeatOptions { Url = $"{monitor.Url}/{Secret}", IntervalSeconds = 30 };
        using var caller = new HeartbeatCaller(options, new AlertingProof(intake, roster, progress, clock), clock, log);

        async Task<int> CallsAfterAsync(int seconds, bool works = true)
        {
            clock.Advance(TimeSpan.FromSeconds(seconds));
            if (works)
            {
                var now = clock.ReceivedNow();
                intake.Note(IntakeOutcome.Committed);
                await roster.BeatAsync(1, TimeSpan.Zero, [.. Partitions.All.Select(part => new PartitionProgress(part, now))], default);
                await progress.NoteRulesRanAsync(now, default);
            }

            await caller.CallIfDueAsync(default);
            return monitor.Messages.Count;
        }

        Assert.Equal(0, await CallsAfterAsync(1, works: false));
        Assert.Equal(1, await CallsAfterAsync(1));
        Assert.Equal(1, await CallsAfterAsync(29));
        Assert.Equal(2, await CallsAfterAsync(1));
        Assert.Equal(2, await CallsAfterAsync(300, works: false));

        monitor.Status = 500;
        Assert.Equal(3, await CallsAfterAsync(1));
        Assert.Equal(4, await CallsAfterAsync(5));
        monitor.Status = 200;
        Assert.Equal(5, await CallsAfterAsync(5));
        Assert.Equal(5, await CallsAfterAsync(5));

        Assert.All(monitor.Messages, call => Assert.Equal($"/hook/{Secret}", call.Path));
        Assert.Equal(2, log.Lines.Count);
        Assert.DoesNotContain(log.Lines, line => line.Contains(Secret, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData($"Heartbeat:Url=monitor/{Secret}")]
    [InlineData($"Heartbeat:Adress={Secret}")]
    [InlineData("Heartbeat:IntervalSeconds=0")]
    public void A_wrong_setting_stops_the_start_without_showing_the_address(string setting)
    {
        var configuration = new ConfigurationBuilder().AddCommandLine([setting]).Build();
        var refusal = Assert.Throws<InputException>(() => new ServiceCollection().AddHeartbeat(configuration));
        Assert.DoesNotContain(Secret, refusal.Message);
    }
}
