using System.Text.Json;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Retention;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Alerting.Tests.LifeCycle;

/// <summary>Each test moves the clock as far as the signal that it sends, so minutes pass in moments.</summary>
public sealed class AlertSweepTests : IAsyncLifetime
{
    private readonly ShiftedClock clock = new();
    private TestService service = null!;

    private ApiClient Api => service.Admin;

    public async ValueTask InitializeAsync() => service = await TestService.StartAsync(Store.Sqlite, clock);

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Fact]
    public async Task Field_cases_4_and_9_a_resent_old_frame_is_no_data_which_alerts_once_escalates_and_ends_by_itself()
    {
        await AddAsync("a", new { noDataSeconds = 120 });
        var old = await PlayAsync(new Scene("a").Do(Posture.Sitting, 10));
        await service.StopAsync();
        clock.Advance(TimeSpan.FromMinutes(3));
        await service.StartAgainAsync();

        await Api.SendFramesAsync(old[^1], old[^1] with { Start = new MeasuredTime(old[^1].Start.UnixMs - 7) });
        Assert.Equal(old[^1].End.UnixMs, (await OneAsync("a", AlertKind.NoData)).UnixMs("at"));

        clock.Advance(TimeSpan.FromHours(5));
        await OneAsync(
            "a", AlertKind.NoData, alert => alert.GetProperty("escalationLevel").GetInt32() == 3 && alert.Text("priority") == "high");
        await PlayAsync(new Scene("a").Do(Posture.Sitting, 5));
        await OneAsync("a", AlertKind.NoData, alert => alert.Text("state") == "resolved" && alert.Text("resolvedBy") is null);
    }

    [Fact]
    public async Task Field_case_13_a_sleeper_a_table_and_silence_are_three_answers()
    {
        await Task.WhenAll("sleeper table silent".Split(' ').Select(id => AddAsync(id, new { noDataSeconds = 600 })));
        await PlayAsync(new Scene("silent", 1, "chest").Do(Posture.Supine, 10));
        clock.Advance(TimeSpan.FromMinutes(20));

        await Api.SendFramesAsync(new Scene("sleeper", 2, "chest").Do(Posture.Supine, 1200).EndingAt(service.NowMs));
        await Api.SendFramesAsync(new Scene("table", 3, "chest").Do(Posture.NotWorn, 1200).EndingAt(service.NowMs));

        Assert.Contains("taken off", (await OneAsync("table", AlertKind.NotWorn)).Text("cause"));
        await OneAsync("silent", AlertKind.NoData);
        Assert.Equal((Posture.Supine, Posture.NotWorn), (await Api.CurrentAsync("sleeper"), await Api.CurrentAsync("table")));
        Assert.Empty(await Api.AlertsAsync("sleeper", AlertKind.NotWorn));
    }

    [Fact]
    public async Task Field_case_16_a_dying_battery_is_named_as_the_cause_of_its_node_falling_silent()
    {
        await AddAsync("a", new { noDataSeconds = 100 });
        var frames = new Scene("a", 1, "chest", "thigh").Do(Posture.Sitting, 130).EndingAt(service.NowMs)
            .Select((frame, second) =>
                frame with { Nodes = second < 10 ? [frame.Nodes[0] with { Battery = 0.04 }, frame.Nodes[1]] : [frame.Nodes[1]] });

        await Api.SendFramesAsync(frames);

        Assert.Equal("The battery of the sensor 'chest' is down to 4%.", (await OneAsync("a", AlertKind.LowBattery)).Text("cause"));
        Assert.Contains("'chest' has gone silent. Its battery was down to 4%", (await OneAsync("a", AlertKind.NodeSilent)).Text("cause"));
    }

    [Fact]
    public async Task A_gateway_going_offline_is_one_notice_for_all_but_the_paused()
    {
        string[] ids = ["a", "b", "c", "d", "paused"];
        await Task.WhenAll(ids.Select(id => AddAsync(id, new { noDataSeconds = 200 })));
        await Api.PostAsync("subjects/paused/pause", new { minutes = 60 });
        async Task SendAllAsync()
        {
            await Api.SendFramesAsync(ids.SelectMany(id => new Scene(id).Do(Posture.Sitting, 8).EndingAt(service.NowMs)));
            await Task.WhenAll(ids.Select(id => Eventually.TrueAsync(async () => await Api.CurrentAsync(id) is not null)));
        }

        await SendAllAsync();
        clock.Advance(TimeSpan.FromMinutes(5));
        var notice = await OneAsync("a", AlertKind.NoData);
        await SendAllAsync();

        Assert.Equal(ids[..4], notice.GetProperty("subjects").EnumerateArray().Select(id => id.GetString()));
        await OneAsync("a", AlertKind.NoData, alert => alert.Text("state") == "resolved");
        Assert.Single(await Api.ListAsync("alerts"));
    }

    [Fact]
    public async Task Someone_who_stays_down_gets_a_long_lie_without_another_frame_and_the_signal_outlives_retention()
    {
        await Task.WhenAll(AddAsync("down", new { }), AddAsync("up", new { }));
        await PlayAsync(new Scene("up").Do(Posture.Walking, 8).Fall().Do(Posture.Standing, 6).Do(Posture.Walking, 10));
        await PlayAsync(new Scene("down").Do(Posture.Walking, 8).Fall());
        await OneAsync("up", AlertKind.Fall, alert => alert.Text("gotUpAt") is not null);

        clock.Advance(TimeSpan.FromMinutes(7));

        Assert.Equal("high", (await OneAsync("down", AlertKind.LongLie)).Text("priority"));
        Assert.Empty(await Api.AlertsAsync("up", AlertKind.LongLie));
        var fall = await OneAsync(
            "down", AlertKind.Fall, alert => alert.GetProperty("escalationLevel").GetInt32() == 3 && alert.Text("state") == "open");

        await using var db = service.Database.Open();
        await Eventually.TrueAsync(async () => await db.Set<BsnCloud.Storage.Alerts.AlertSignal>().CountAsync() == 2);
        clock.Advance(TimeSpan.FromDays(8));
        await service.Services.GetServices<IHostedService>().OfType<RetentionSweep>().Single().SweepAsync(default);
        Assert.DoesNotContain("chest",
            await Api.Http.GetStringAsync($"/api/v1/subjects/down/samples?from={fall.UnixMs("at")}&to={fall.UnixMs("at") + 5000}"));
        Assert.Contains("chest", (await Api.GetAsync($"alerts/{fall.Text("id")}/signal")).GetRawText());
    }

    [Fact]
    public async Task A_bed_exit_alerts_only_within_its_hours()
    {
        object Hours(int from) =>
            new
            {
                bedExit =
                new { from = $"{clock.GetUtcNow().AddHours(from):HH:mm:ss}", to = $"{clock.GetUtcNow().AddHours(from + 2):HH:mm:ss}" }
            };
        await Task.WhenAll(AddAsync("night", Hours(-1)), AddAsync("day", Hours(3)));

        foreach (var id in new[] { "day", "night" })
        {
            await PlayAsync(new Scene(id).Do(Posture.Supine, 50).Do(Posture.Sitting, 12));
        }

        await OneAsync("night", AlertKind.BedExit);
        Assert.Empty(await Api.AlertsAsync("day", AlertKind.BedExit));
    }

    [Fact]
    public async Task A_turn_warns_ahead_falls_due_and_is_ended_by_turning_as_inactivity_is()
    {
        await AddAsync("a", new { turnEveryMinutes = 20, inactivityMinutes = 10, noDataSeconds = 3600 });
        var frames = new Scene("a", 1, "waist").Do(Posture.Supine, 23 * 60).Do(Posture.LyingLeft, 60).StartingAt(service.NowMs);
        async Task SendAsync(Range minutes)
        {
            var part = frames[(minutes.Start.Value * 60)..(minutes.End.Value * 60)];
            clock.Advance(TimeSpan.FromSeconds(part.Count));
            await Api.SendFramesAsync(part);
        }

        await SendAsync(0..16);
        await OneAsync("a", AlertKind.TurnDue, alert => alert.Text("priority") == "low");
        await OneAsync("a", AlertKind.Inactivity);
        await SendAsync(16..22);
        await OneAsync("a", AlertKind.TurnDue, alert => alert.Text("priority") == "medium");
        await SendAsync(22..24);

        await OneAsync("a", AlertKind.TurnDue, alert => alert.Text("state") == "resolved");
        await OneAsync("a", AlertKind.Inactivity, alert => alert.Text("state") == "resolved");
    }

    private async Task AddAsync(string id, object monitoring)
    {
        await Api.AddSubjectAsync(id);
        await Api.PatchAsync($"subjects/{id}", new { monitoring });
    }

    private async Task<List<Frame>> PlayAsync(Scene scene)
    {
        var frames = scene.EndingAt(service.NowMs);
        await Api.SendFramesAsync(frames);
        await Api.AgreesAsync(frames[0].Subject, frames, 0.9);
        return frames;
    }

    private async Task<JsonElement> OneAsync(string subject, string kind, Func<JsonElement, bool>? holds = null) =>
        Assert.Single(await Eventually.GetAsync(() => Api.AlertsAsync(subject, kind),
            alerts => alerts.Exists(alert => holds?.Invoke(alert) != false), $"{subject} has {kind}"));
}
