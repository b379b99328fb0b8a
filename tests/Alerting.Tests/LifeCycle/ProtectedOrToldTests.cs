using System.Text.Json;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Alerting.Tests.LifeCycle;

/// <summary>Faults of sensors and of stored rows, through the whole service.</summary>
public sealed class ProtectedOrToldTests : IAsyncLifetime
{
    private readonly ShiftedClock clock = new();
    private TestService service = null!;

    private ApiClient Api => service.Admin;

    public async ValueTask InitializeAsync() => service = await TestService.StartAsync(Store.Sqlite, clock);

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Fact]
    public async Task Field_case_37_a_notice_shrinks_and_keeps_its_acknowledgement()
    {
        string[] ids = ["a", "b", "c", "d"];
        await Task.WhenAll(ids.Select(id => Api.AddSubjectAsync(id)));
        await SitAsync(ids);
        clock.Advance(TimeSpan.FromMinutes(2));
        var id = (await OneAsync("a", AlertKind.NoData)).Text("id");
        await Api.PostAsync($"alerts/{id}/acknowledge", new { });

        await SitAsync("a");
        await OneAsync("d", AlertKind.NoData, alert => alert.GetProperty("subjects").GetArrayLength() == 3);
        await SitAsync("b");
        var notice = await OneAsync("d", AlertKind.NoData, alert => alert.GetProperty("subjects").GetArrayLength() == 2);

        Assert.Equal((id, "acknowledged"), (notice.Text("id"), notice.Text("state")));
        Assert.Empty(await Api.AlertsAsync("a"));
        Assert.Single(await Api.ListAsync("alerts"));
    }

    [Fact]
    public async Task Field_case_38_a_dead_chest_sensor_stays_told_until_somebody_retires_it()
    {
        await Api.AddSubjectAsync("a");
        await SendAsync(new Scene("a", 1, "chest", "thigh", "ankle").Do(Posture.Sitting, 8));
        clock.Advance(TimeSpan.FromHours(25));
        await SendAsync(new Scene("a", 1, "thigh").Do(Posture.Sitting, 8));

        Assert.Equal("chest", (await OneAsync("a", AlertKind.NodeSilent, alert => alert.Text("state") == "open")).Text("node"));
        Assert.False((await Api.GetAsync("subjects/a")).GetProperty("coverage").GetProperty("falls").GetBoolean());

        (await Api.Http.DeleteAsync("/api/v1/subjects/a/nodes/chest")).EnsureSuccessStatusCode();
        await OneAsync("a", AlertKind.NodeSilent, alert => alert.Text("state") == "resolved");
        Assert.Equal("thigh", Assert.Single((await Api.GetAsync("subjects/a")).GetProperty("sensors").EnumerateArray()).Text("node"));
    }

    [Theory]
    [InlineData("update statuses set status = x'01ffff' where subject_key = 1")]
    [InlineData("update subjects set monitoring = '{oops' where key = 1")]
    public async Task Field_case_39_a_damaged_row_affects_one_person_and_is_told(string damage)
    {
        // The first and the seventeenth share a partition.
        for (var key = 1; key <= 17; key++)
        {
            await Api.AddSubjectAsync($"s{key}");
        }

        await SitAsync("s1", "s17");
        await using (var db = service.Database.Open())
        {
            await service.StopAsync();
            await db.Database.ExecuteSqlRawAsync(damage.Replace("{", "{{", StringComparison.Ordinal));
        }

        await service.StartAgainAsync();
        Assert.Contains("cannot be read", (await OneAsync("s1", AlertKind.SensorFault)).Text("cause"));

        clock.Advance(TimeSpan.FromSeconds(30));
        await SendAsync(new Scene("s17").Do(Posture.Walking, 10).Fall());
        await OneAsync("s17", AlertKind.Fall);
        clock.Advance(TimeSpan.FromMinutes(2));
        await OneAsync("s17", AlertKind.NoData);
        Assert.Equal(17, (await Api.ListAsync("subjects")).Count);
    }

    [Fact]
    public async Task Field_case_47_a_rise_within_late_frames_is_a_late_bed_exit()
    {
        await Api.AddSubjectAsync("a");
        await Api.PatchAsync("subjects/a", new { monitoring = new { bedExit = new { from = "00:00:00", to = "00:00:00" } } });
        clock.Advance(TimeSpan.FromMinutes(20));
        var frames = new Scene("a").Do(Posture.Supine, 60).Do(Posture.Sitting, 20).Do(Posture.Supine, 900).EndingAt(service.NowMs);
        await Api.SendFramesAsync([.. frames[..45], .. frames[100..]]);
        await Api.AgreesAsync("a", frames[100..], 0.9);
        Assert.Empty(await Api.AlertsAsync("a", AlertKind.BedExit));

        await Api.SendFramesAsync(frames[45..100]);

        var alert = await OneAsync("a", AlertKind.BedExit);
        Assert.True(alert.GetProperty("late").GetBoolean());
        Assert.InRange(alert.UnixMs("at") - frames[60].Start.UnixMs, -2_000, 5_000);
    }

    [Fact]
    public async Task Field_case_28_a_fall_in_frames_that_are_refused_as_conflicts_alerts_and_the_first_values_stay()
    {
        await Api.AddSubjectAsync("a");
        var frames = new Scene("a", 1, "waist").Do(Posture.Walking, 20).Fall(10).StartingAt(service.NowMs / 1000 * 1000);
        var conflicts = 0;
        for (var second = 0; second < frames.Count; second++)
        {
            clock.Advance(frames[second].End.ToDateTimeOffset() - clock.GetUtcNow());
            var frame = frames[second] with { Start = frames[second].Start.PlusMs(second < 19 ? 0 : -8_000) };
            using var body = new ByteArrayContent(BinaryFrames.Write([frame]));
            using var reply = await Api.Http.PostAsync("/api/v1/frames", body);
            if ((await reply.Content.ReadAsStringAsync()).Contains("Conflict", StringComparison.Ordinal))
            {
                conflicts++;
            }
        }

        Assert.Equal(8, conflicts);
        Assert.InRange((await OneAsync("a", AlertKind.Fall)).UnixMs("at") - frames[20].Start.UnixMs, -1_500, 3_000);
    }

    private Task SitAsync(params string[] ids) => Task.WhenAll(ids.Select(id => SendAsync(new Scene(id).Do(Posture.Sitting, 8))));

    private async Task SendAsync(Scene scene)
    {
        var frames = scene.EndingAt(service.NowMs);
        await Api.SendFramesAsync(frames);
        await Eventually.GetAsync(
            () => Api.GetAsync($"subjects/{frames[0].Subject}"),
            subject => subject.Text("measuredAt") is not null && subject.UnixMs("measuredAt") == frames[^1].End.UnixMs);
    }

    private async Task<JsonElement> OneAsync(string subject, string kind, Func<JsonElement, bool>? holds = null)
    {
        var alerts = await Eventually.GetAsync(
            () => Api.AlertsAsync(subject, kind), all => all.Exists(alert => holds?.Invoke(alert) != false), $"{subject} has {kind}");
        return Assert.Single(alerts);
    }
}
