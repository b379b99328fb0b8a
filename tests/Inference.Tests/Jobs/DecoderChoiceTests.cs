using System.Text.Json;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Inference.Tests.Jobs;

public sealed class DecoderChoiceTests : IAsyncLifetime
{
    private TestService service = null!;

    private ApiClient Api => service.Admin;

    public async ValueTask InitializeAsync() => service = await TestService.StartAsync();

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Fact]
    public async Task Every_decoder_runs_live_across_a_restart_and_falls_still_alert()
    {
        var scenes = DecoderName.All.ToDictionary(decoder => decoder, decoder =>
            new Scene(decoder, 1, "chest", "wrist", "thigh", "ankle").Do(Posture.Sitting, 30).Do(Posture.Walking, 30).Fall(20)
                .EndingAt(service.NowMs));
        await Task.WhenAll(DecoderName.All.Select(decoder => AddAsync(decoder, decoder)));
        await Api.SendFramesAsync(scenes.Values.SelectMany(frames => frames[..45]));
        await Task.WhenAll(
            DecoderName.All.Select(decoder => Eventually.TrueAsync(async () => await Api.CurrentAsync(decoder) is not null)));

        await service.StopAsync();
        await service.StartAgainAsync();
        await Api.SendFramesAsync(scenes.Values.SelectMany(frames => frames[45..]));

        foreach (var (decoder, frames) in scenes)
        {
            await Api.AgreesAsync(decoder, frames, 1, new RecognizerSettings { Decoder = decoder });
            Assert.Single(await Api.AlertsAsync(decoder));
        }

        Assert.Contains("RSSI links", (await Api.GetAsync("subjects/threshold")).GetRawText());
    }

    [Fact]
    public async Task Edge_frames_give_postures_and_the_fall()
    {
        await AddAsync("a", DecoderName.LayeredHmm);
        var raw = new Scene("a", 1, "chest", "wrist", "thigh").Do(Posture.Sitting, 60).Do(Posture.Walking, 30).Fall(40)
            .EndingAt(service.NowMs);
        var encoder = new EdgeEncoder("a", BodyLayout.Default);

        foreach (var frame in raw.SelectMany(encoder.Add).ToList().Concat(encoder.Finish()))
        {
            await Api.SendFramesAsync(frame);
        }

        await Api.AgreesAsync("a", raw, 0.95, new RecognizerSettings { Decoder = DecoderName.LayeredHmm });
        Assert.Single(await Api.AlertsAsync("a"));
    }

    [Fact]
    public async Task Labels_train_a_model_that_is_used_live_and_can_be_undone()
    {
        await AddAsync("a", DecoderName.Wavelet);
        var frames = new Scene("a", 1, "thigh").Do(Posture.Sitting, 40).Do(Posture.Walking, 100).EndingAt(service.NowMs);
        await Api.SendFramesAsync(frames[..80]);
        Assert.Contains("at least two postures", (await JobAsync(new { kind = "train" }, "failed")).Text("result"));

        await Api.PostAsync("subjects/a/labels", new { start = frames[0].Start.UnixMs, end = frames[39].End.UnixMs, posture = "sitting" });
        await Api.PostAsync(
            "subjects/a/labels", new { start = frames[44].Start.UnixMs, end = frames[79].End.UnixMs, posture = "with_rollator" });
        Assert.Equal(1, (await JobAsync(new { kind = "train" })).GetProperty("modelVersion").GetInt32());
        await UntilAsync(frames[80..110], "with_rollator");

        await Api.SendAsync(HttpMethod.Put, "subjects/a/model", new { version = (int?)null });
        Assert.False(Assert.Single(await Api.ListAsync("subjects/a/models")).GetProperty("active").GetBoolean());
        await Api.SendFramesAsync(frames[110..]);
        await Eventually.TrueAsync(async () => Posture.IsAmbulating(await Api.CurrentAsync("a")));
    }

    [Fact]
    public async Task Self_calibration_gives_a_version_and_an_offline_job_replaces_history()
    {
        await AddAsync("a", DecoderName.MultimodalHmm);
        var frames = new Scene("a", 1, "thigh", "upper_arm", "ankle").Do(Posture.Sitting, 50).Do(Posture.Standing, 30)
            .Do(Posture.Walking, 50).Do(Posture.Supine, 40)
            .EndingAt(service.NowMs - 60_000);
        await Api.SendFramesAsync(frames);

        Assert.Contains("iterations", (await JobAsync(new { kind = "self_calibrate", parameter = 12 })).Text("result"));
        await JobAsync(new { kind = "decode" });

        var model = await Api.Http.GetByteArrayAsync("/api/v1/subjects/a/models/1");
        await Api.AgreesAsync(
            "a", frames, 0.99, new RecognizerSettings { Decoder = DecoderName.MultimodalHmm, Model = model, Offline = true });
    }

    [Fact]
    public async Task A_posture_table_can_be_changed_while_tilt_codes_come_in()
    {
        await AddAsync("a", DecoderName.TiltTable);
        List<Frame> Codes(long startMs) =>
            [.. Enumerable.Range(0, 5).Select(second => new Frame("a", new MeasuredTime(startMs + (second * 1000)), 2,
            [.. "chest thigh ankle".Split(' ').Select(node => new NodeSignal(node) { TiltCodes = node == "thigh" ? [1, 1] : [0, 0] })],
                []))];
        var startMs = (service.NowMs / 1000 * 1000) - 10_000;
        await UntilAsync(Codes(startMs), Posture.Sitting);

        await Api.SendAsync(
            HttpMethod.Put, "subjects/a/tilt-table", new { postures = new[] { new { posture = "in_wheelchair", thigh = 1 } } });

        await UntilAsync(Codes(startMs + 5000), "in_wheelchair");
    }

    [Fact]
    public async Task A_stored_frame_that_cannot_be_decoded_is_set_aside_and_reported()
    {
        await Api.AddSubjectAsync("a");
        var frames = new Scene("a").Do(Posture.Walking, 10).Fall().EndingAt(service.NowMs);
        await using var db = service.Database.Open();
        var poison =
            new JournalFrame((await db.Subjects.SingleAsync()).Key, new MeasuredTime(frames[0].Start.UnixMs - 1000), frames[0].Start, 0,
            (await db.Keys.SingleAsync()).Id, [1, 0xff, 0xff]);
        await service.Services.GetRequiredService<JournalWriter>().AppendAsync([poison], new ReceivedTime(service.NowMs), default);

        await Api.SendFramesAsync(frames);

        await Api.AgreesAsync("a", frames, 1);
        await service.LastRejectionAsync("set aside");
    }

    private async Task AddAsync(string id, string decoder)
    {
        await Api.AddSubjectAsync(id);
        await Api.PatchAsync($"subjects/{id}", new { decoder });
    }

    private async Task UntilAsync(List<Frame> frames, string posture)
    {
        await Api.SendFramesAsync(frames);
        await Eventually.GetAsync(() => Api.CurrentAsync("a"), current => current == posture);
    }

    private async Task<JsonElement> JobAsync(object request, string state = "done")
    {
        var id = (await Api.PostAsync("subjects/a/jobs", request)).Text("id");
        var job = await Eventually.GetAsync(async () => (await Api.ListAsync("subjects/a/jobs")).Single(job => job.Text("id") == id),
            job => job.Text("state") is "done" or "failed");
        Assert.True(job.Text("state") == state, job.GetRawText());
        return job;
    }
}
