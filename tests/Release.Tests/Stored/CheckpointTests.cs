using System.Text.Json;

namespace BsnCloud.Release.Tests.Stored;

/// <summary>
/// The release stopped between the impact and the decision, for one person on each decoder. The journal is emptied first, so the
/// impact is left only in the checkpoint, and no replay can hide one that failed to load.
/// </summary>
public class CheckpointTests
{
    [Theory]
    [ClassData<EveryStore>]
    public async Task A_fall_that_began_before_an_upgrade_is_raised_after_it(string version, Origin origin)
    {
        await using var store = await OldStore.CopyAsync(version, origin);
        await store.EmptyAsync("frames");
        await using var service = await store.ServeAsync();
        using var client = new ApiClient(service.Url, store.Record.Keys["falls"]);

        await DecodeTheRestAsync(client, store.Record.Falls);

        foreach (var fall in store.Record.Falls)
        {
            var alerts = await Eventually.GetAsync(() => client.AlertsAsync(fall.Subject), all => all.Count > 0, $"{fall.Subject} falls");
            Assert.True(alerts.Count == 1, $"The checkpoint of {fall.Subject} led to {alerts.Count} falls.");
            Assert.Equal(fall.At, alerts[0].GetProperty("at").GetDateTimeOffset(), precision: TimeSpan.FromSeconds(0.5));
        }
    }

    [Theory]
    [ClassData<EveryRelease>]
    public async Task Without_the_checkpoints_there_is_no_fall(string version)
    {
        await using var store = await OldStore.CopyAsync(version, Origin.SqliteFolder);
        await store.EmptyAsync("frames");
        await store.EmptyAsync("checkpoints");
        await using var service = await store.ServeAsync();
        using var client = new ApiClient(service.Url, store.Record.Keys["falls"]);

        await DecodeTheRestAsync(client, store.Record.Falls);

        Assert.Empty(await client.ListAsync("alerts?kind=fall"));
    }

    /// <summary>Frames that waited in a checkpoint wait again, so a fall can follow the status that shows its frames.</summary>
    private static async Task DecodeTheRestAsync(ApiClient client, List<UndecidedFall> falls)
    {
        Assert.NotEmpty(falls);
        await client.PostAsync("frames", new { frames = falls.SelectMany(fall => fall.RemainingFrames.EnumerateArray()) });

        foreach (var fall in falls)
        {
            var lastFrame = fall.RemainingFrames.EnumerateArray().Last();
            var lastStart = DateTimeOffset.FromUnixTimeMilliseconds(lastFrame.GetProperty("start").GetInt64());
            await Eventually.GetAsync(() => client.GetAsync($"subjects/{fall.Subject}"), subject => MeasuredAt(subject) > lastStart);
        }
    }

    private static DateTimeOffset MeasuredAt(JsonElement subject) =>
        subject.GetProperty("sensors").EnumerateArray().Max(sensor => sensor.GetProperty("measuredAt").GetDateTimeOffset());
}
