using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Ingest.Tests;

public class HttpIngestTests
{
    internal static byte[] Gzip(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(plain);
        }

        return packed.ToArray();
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Field_case_10_other_nodes_are_kept_and_other_values_are_a_conflict(Store store)
    {
        await using var service = await TestService.StartAsync(store);
        await service.Admin.AddSubjectAsync("a");
        var start = new MeasuredTime(service.NowMs) - TimeSpan.FromSeconds(5);
        Frame Of(string node, short x) =>
            new("a", start, 10, [new NodeSignal(node) { Acceleration = new([x, x], [0, 0], [1000, 1000]) }], []);

        var first = await service.Admin.SendFramesAsync(Of("chest", 100), Of("thigh", 200), Of("chest", 100));
        var second = await service.Admin.SendFramesAsync(Of("thigh", 200), Of("chest", 999));

        Assert.Equal((2, 1, 0), Counts(first));
        Assert.Equal((0, 1, 1), Counts(second));
        Assert.Equal(1, second.GetProperty("rejected")[0].GetProperty("index").GetInt32());
        Assert.Contains("Conflict", second.GetProperty("rejected")[0].Text("reason"));
        var samples = await service.Admin.Http.GetStringAsync($"/api/v1/subjects/a/samples?from={start}&to={start.PlusMs(1000)}");
        Assert.Contains(",0.1,0,1,0.2,0,1", samples);
        Assert.DoesNotContain("0.999", samples);
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Field_case_7_the_same_fall_sent_by_many_requests_at_once_is_stored_once(Store store)
    {
        await using var service = await TestService.StartAsync(store);
        await service.Admin.AddSubjectAsync("a");
        var frames = new Scene("a").Do(Posture.Walking, 10).Fall(10).EndingAt(service.NowMs);

        var receipts = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => service.Admin.SendFramesAsync(frames)));

        Assert.Equal((20, 140), (receipts.Sum(receipt => Counts(receipt).Accepted), receipts.Sum(receipt => Counts(receipt).Duplicates)));
        await service.Admin.AgreesAsync("a", frames, 1);
        Assert.Single(await service.Admin.AlertsAsync("a"));
    }

    [Fact]
    public async Task Field_case_3_a_wrong_clock_is_rejected_with_its_reason_and_good_frames_decode()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var good = new Scene("a").Do(Posture.Supine, 10).EndingAt(service.NowMs);

        var ofNobody = good[0] with { Subject = "nobody" };
        var from1970 = good[0] with { Start = new MeasuredTime(5_000) };
        var inTenYears = good[0] with { Start = good[0].Start + TimeSpan.FromDays(3650) };

        var receipt = await service.Admin.SendFramesAsync([ofNobody, from1970, inTenYears, .. good]);

        Assert.Collection(
            receipt.GetProperty("rejected").EnumerateArray().Select(rejection => rejection.Text("reason")),
            reason => Assert.Contains("Unknown subject 'nobody'", reason),
            reason => Assert.Contains("1970-01-01T00:00:05Z, older than the raw retention", reason),
            reason => Assert.Contains("5 minutes ahead", reason));
        await service.LastRejectionAsync("5 minutes ahead");
        await service.Admin.AgreesAsync("a", good, 1);
    }

    [Fact]
    public async Task Bad_requests_are_refused_with_their_cause_and_the_service_carries_on()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var good = JsonFrames.Write(new Scene("a").Do(Posture.Sitting, 1).EndingAt(service.NowMs));
        var huge = Encoding.UTF8.GetBytes($"{{\"frames\":[{new string(' ', FramePayload.MaxBytes)}]}}");
        (string? Key, byte[] Body, HttpStatusCode Status, string Words)[] cases =
        [
            (null, good, HttpStatusCode.Unauthorized, "valid key"),
            ("bsn_wrong", good, HttpStatusCode.Unauthorized, "valid key"),
            (await service.CreateKeyAsync(Role.Reader), good, HttpStatusCode.Forbidden, "gateway or admin"),
            (service.Admin.Key, [], HttpStatusCode.BadRequest, "empty"),
            (service.Admin.Key, good[..^9], HttpStatusCode.BadRequest, "not valid JSON"),
            (service.Admin.Key, Encoding.UTF8.GetBytes("{\"frames\":" + new string('[', 100_000)), HttpStatusCode.BadRequest, "depth"),
            (service.Admin.Key, huge, HttpStatusCode.RequestEntityTooLarge, "16 MiB"),
            (service.Admin.Key, Gzip(huge), HttpStatusCode.RequestEntityTooLarge, "after decompression"),
            (await service.CreateKeyAsync(Role.Gateway, "Another home"), good, HttpStatusCode.OK, "Unknown subject"),
            (service.Admin.Key, Gzip(good), HttpStatusCode.OK, "\"accepted\":1"),
        ];

        using var http = new HttpClient { BaseAddress = new Uri(service.Url) };
        foreach (var (key, body, status, words) in cases)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "/api/v1/frames") { Content = new ByteArrayContent(body) };
            request.Headers.Authorization = key is null ? null : new("Bearer", key);
            request.Content.Headers.ContentType = new("application/x-www-form-urlencoded");
            using var response = await http.SendAsync(request);
            Assert.Equal(status, response.StatusCode);
            Assert.Contains(words, await response.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task A_key_over_its_rate_is_told_when_to_come_back()
    {
        await using var service = await TestService.StartAsync(Store.Sqlite, null, "Ingest:RequestsPerSecond=1");

        using var refused = await Eventually.GetAsync(
            () => service.Admin.Http.PostAsync("/api/v1/frames", new StringContent("{\"frames\":[]}")),
                response => !response.IsSuccessStatusCode);

        Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)), (refused.StatusCode, refused.Headers.RetryAfter?.Delta));
    }

    private static (int Accepted, int Duplicates, int Rejected) Counts(JsonElement receipt) =>
        (receipt.GetProperty("accepted").GetInt32(), receipt.GetProperty("duplicates").GetInt32(),
            receipt.GetProperty("rejected").GetArrayLength());
}
