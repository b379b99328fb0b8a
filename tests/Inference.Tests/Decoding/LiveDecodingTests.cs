using System.Text.Json;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Tests.Decoding;

public class LiveDecodingTests
{
    private static Scene Morning(string subject) =>
        new Scene(subject).Do(Posture.Sitting, 40).Do(Posture.Standing, 15).Do(Posture.Walking, 40).Fall(25)
        .Do(Posture.Standing, 10).Do(Posture.Walking, 30).Do(Posture.Sitting, 40);

    [Theory]
    [InlineData(Store.Sqlite, false)]
    [InlineData(Store.Timescale, true)]
    public async Task A_fall_raises_one_alert_and_history_is_what_the_recognizer_decides(Store store, bool rabbit)
    {
        await using var service = await TestService.StartAsync(store, null, rabbit ? [$"Bus={await Servers.BusAsync()}"] : []);
        await service.Admin.AddSubjectAsync("a");
        var frames = Morning("a").EndingAt(service.NowMs);
        foreach (var payload in frames.Chunk(7))
        {
            await service.Admin.SendFramesAsync(payload);
        }

        await service.Admin.AgreesAsync("a", frames, 1);
        var alert = Assert.Single(await service.Admin.AlertsAsync("a"));
        Assert.InRange(alert.UnixMs("at") - frames[95].Start.UnixMs, 0, 1500);
        Assert.Equal(("high", "open", "forward", "walking"),
            (alert.Text("priority"), alert.Text("state"), alert.Text("direction"), alert.Text("postureBefore")));

        // Field case 15: getting up is recorded, and closes nothing.
        Assert.InRange(alert.UnixMs("gotUpAt") - alert.UnixMs("at"), 24_000, 40_000);
    }

    [Fact]
    public async Task Field_case_1_old_frames_fill_history_and_leave_the_tile_alone()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var old = new Scene("a").Do(Posture.Walking, 20).Fall(20).EndingAt(service.NowMs - 3_600_000);
        var fresh = new Scene("a").Do(Posture.Sitting, 20).EndingAt(service.NowMs);
        await service.Admin.SendFramesAsync(fresh);
        await service.Admin.AgreesAsync("a", fresh, 1);

        await service.Admin.SendFramesAsync(old);

        await service.Admin.AgreesAsync("a", old, 1);
        var current = (await service.Admin.GetAsync("subjects/a")).GetProperty("current");
        Assert.Equal((Posture.Sitting, fresh[^1].End.UnixMs), (current.Text("posture"), current.UnixMs("measuredAt")));
        Assert.True(Assert.Single(await service.Admin.AlertsAsync("a")).GetProperty("late").GetBoolean());
    }

    [Theory]
    [InlineData(Store.Sqlite, 0)]
    [InlineData(Store.Sqlite, 3)]
    [InlineData(Store.Timescale, 3)]
    public async Task Field_case_2_shuffled_repeated_and_recut_frames_give_the_same_result(Store store, int pauses)
    {
        await using var service = await TestService.StartAsync(store);
        await service.Admin.AddSubjectAsync("a");
        var frames = Morning("a").EndingAt(service.NowMs);
        Frame[] messy = [.. frames.SelectMany(frame => new[] { frame.Slice(0, 17), frame.Slice(17, 50) }), .. frames.Take(120),
            .. frames.Take(50)];
        new Random(5).Shuffle(messy);

        foreach (var part in messy.Chunk((messy.Length / (pauses + 1)) + 1))
        {
            await Task.WhenAll(part.Chunk(10).Select(payload => service.Admin.SendFramesAsync(payload)));

            // Let the live decoder run past the holes, so that the rest comes late.
            await Eventually.GetAsync(() =>
                service.Admin.ListAsync($"subjects/a/postures?from={frames[^20].Start.UnixMs}&to={service.NowMs}"),
                spans => spans.Count > 0);
        }

        await service.Admin.AgreesAsync("a", frames, 0.99);
        Assert.InRange(Assert.Single(await service.Admin.AlertsAsync("a")).UnixMs("at") - frames[95].Start.UnixMs, 0, 1500);
    }

    [Fact]
    public async Task Nodes_that_come_in_frames_of_their_own_are_decoded_together()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var frames = Morning("a").EndingAt(service.NowMs);
        foreach (var (stretch, node) in frames.Chunk(10).SelectMany(stretch => Enumerable.Range(0, 3).Select(node => (stretch, node))))
        {
            await service.Admin.SendFramesAsync(stretch.Select(frame => frame with { Nodes = [frame.Nodes[node]] }));
        }

        await service.Admin.AgreesAsync("a", frames, 0.99);
        Assert.Single(await service.Admin.AlertsAsync("a"));
    }

    [Fact]
    public async Task Field_case_8_a_second_fall_gets_its_own_alert_even_as_the_signal_ends()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");

        await service.Admin.SendFramesAsync(
            new Scene("a").Do(Posture.Walking, 10).Fall().Do(Posture.Standing, 10).Fall(2, "left").EndingAt(service.NowMs));

        var alerts = await Eventually.GetAsync(() => service.Admin.AlertsAsync("a"), found => found.Count == 2);
        Assert.All(alerts, alert => Assert.Equal("open", alert.Text("state")));
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task A_restart_in_the_middle_of_a_fall_changes_nothing(Store store)
    {
        await using var service = await TestService.StartAsync(store);
        await service.Admin.AddSubjectAsync("a");
        var frames = Morning("a").EndingAt(service.NowMs);
        await service.Admin.SendFramesAsync(frames.Take(96));
        await Eventually.GetAsync(
            () => service.Admin.GetAsync("subjects/a"), subject => subject.GetProperty("current").ValueKind == JsonValueKind.Object);

        await service.StopAsync();
        await service.StartAgainAsync();
        await service.Admin.SendFramesAsync(frames.Skip(96));

        await service.Admin.AgreesAsync("a", frames, 1);
        Assert.Single(await service.Admin.AlertsAsync("a"));
    }

    [Fact]
    public async Task A_frame_from_a_clock_that_ran_ahead_does_not_freeze_the_tile()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        await service.Admin.SendFramesAsync(new Scene("a").Do(Posture.Supine, 10).StartingAt(service.NowMs + 240_000));
        await Eventually.TrueAsync(async () => await service.Admin.CurrentAsync("a") == Posture.Supine);

        var walker = new Scene("a").Do(Posture.Walking, 0).Person;
        var nextMs = service.NowMs - 5_000;
        await Eventually.TrueAsync(async () =>
        {
            for (; nextMs < service.NowMs; nextMs += 1000)
            {
                await service.Admin.SendFramesAsync(walker.Next(new MeasuredTime(nextMs)));
            }

            return await service.Admin.CurrentAsync("a") == Posture.Walking;
        });
    }
}
