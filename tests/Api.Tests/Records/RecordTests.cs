using System.IO.Compression;
using System.Text.Json.Nodes;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Training;
using BsnCloud.Tests.Support.Api;
using Microsoft.EntityFrameworkCore;
using static BsnCloud.Tests.Support.Api.Seed;

namespace BsnCloud.Api.Tests.Records;

public sealed class RecordTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task The_export_holds_the_whole_record_and_nobody_elses(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        await FillAsync(host, await host.SubjectAsync("ada"));
        await FillAsync(host, await host.SubjectAsync("bob", name: "Bob Other"));

        var reply = await host.Admin.TryGetAsync("subjects/ada/export");

        using var zip = new ZipArchive(new MemoryStream(await reply.Message.Content.ReadAsByteArrayAsync()));
        var files = zip.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
        Assert.Equal(13, files.Count);
        Assert.Equal("Ada Test", JsonNode.Parse(files["subject.json"]).Text("name"));
        Assert.All(["labels.json", "jobs.json", "models.json"], name => Assert.Single(JsonNode.Parse(files[name])!.AsArray()));
        Assert.All(["segments.csv", "turns.csv", "steps.csv", "alerts.csv"], name => Assert.Equal(2, files[name].Count('\n')));
        Assert.Equal((3, 51), (files["postures.csv"].Count('\n'), files["samples.csv"].Count('\n')));
        Assert.Equal(files["samples.csv"], files.Single(file => file.Key.StartsWith("alert-signals/", StringComparison.Ordinal)).Value);
        Assert.Equal("ada", FramePayload.Read(System.Text.Encoding.UTF8.GetBytes(files["frames.jsonl"])).Single().Frame!.Subject);
        Assert.Contains("CreateSubject", files["audit.json"]);
        Assert.DoesNotContain(files.Values, text => text.Contains("bob", StringComparison.OrdinalIgnoreCase));
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Erasure_leaves_no_row_in_any_table_and_what_comes_late_is_swept(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("ada", await host.WardAsync("North"));
        var bob = await host.SubjectAsync("bob", name: "Bob");
        await host.Admin.PatchAsync("subjects/ada", new { room = "7", identifiers = new[] { new { system = "urn:mrn", value = "4711" } } });
        await FillAsync(host, ada);
        await FillAsync(host, bob);
        var others = await TablesWithAsync(host, bob);
        Assert.Equal(others, await TablesWithAsync(host, ada));
        Assert.True(others.Count >= 12, string.Join(", ", others));

        await host.Admin.DeleteAsync("subjects/ada");

        Assert.Equal(["keys"], await TablesWithAsync(host, ada));
        Assert.Null(await host.Get<SubjectDirectory>().FindAsync(ada.OrganizationId, "ada", default));
        (await host.Admin.TryGetAsync("subjects/ada")).Expect(404);

        // Requests and a worker that were under way.
        await using var db = host.Database.Open();
        await db.Subjects.IgnoreQueryFilters().Where(subject => subject.Key == ada.Key)
            .ExecuteUpdateAsync(set => set.SetProperty(subject => subject.Name, "Ada"));
        await host.FramesAsync(ada, FrameOf("chest", host.NowMs, 50, _ => (0, 0, 1000)));
        await host.PosturesAsync(ada, host.NowMs, ("sitting", Second));
        await host.StoreAsync(StatusOf(ada, host.NowMs, "sitting"));
        host.Clock.Advance(TimeSpan.FromSeconds(10));
        await Eventually.TrueAsync(async () => (await TablesWithAsync(host, ada)).Count == 0);

        var blank = await db.Subjects.IgnoreQueryFilters().SingleAsync(subject => subject.Key == ada.Key);
        Assert.Equal(("", null, null, 0), (blank.Name, blank.Room, blank.WardId, blank.Identifiers.Count));
        Assert.Equal(1, await db.Set<AlertSignal>().CountAsync());
        Assert.Equal(others, await TablesWithAsync(host, bob));
        Assert.Single(await host.Admin.ItemsAsync("audit?subject=ada&action=erase"));
        Assert.NotEqual(ada.Key, (await host.SubjectAsync("ada")).Key);
    }

    [Fact]
    public async Task A_frame_that_comes_after_the_erasure_is_rejected()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("ada");
        var frames = new Scene("ada").Do("sitting", 20).EndingAt(service.NowMs);
        await service.Admin.SendFramesAsync(frames[..10]);

        await service.Admin.SendAsync(HttpMethod.Delete, "subjects/ada");
        var receipt = await service.Admin.SendFramesAsync(frames[10..]);

        Assert.Equal((0, 10), (receipt.GetProperty("accepted").GetInt32(), receipt.GetProperty("rejected").GetArrayLength()));
        Assert.Empty(await service.Admin.ListAsync("subjects?status=all"));
    }

    private static async Task FillAsync(ApiHost host, Subject subject)
    {
        var frame = FrameOf("chest", host.NowMs - 2000, 50, i => (i, 0, 1000));
        var oldMs = Ms("2025-01-06T10:00:00Z");
        await host.FramesAsync(subject, frame);
        await host.PosturesAsync(subject, oldMs, ("sitting", Hour), (null, 100 * Day), ("walking", Minute));
        await host.SpansAsync(subject, Track.Bout, oldMs, ("rest", Hour));
        await host.SpansAsync(subject, Track.Turn, oldMs, ("turn", Second));
        await host.StepsAsync(subject, oldMs, 12);
        await host.StoreAsync(StatusOf(subject, host.NowMs, "sitting"));
        await host.Admin.GetAsync($"subjects/{subject.Id}/summary?date=2025-01-06");
        await host.Admin.CreateAsync($"subjects/{subject.Id}/phone", "{}");
        await using var db = host.Database.Open();
        db.AddRange(
            new AlertSignal((await host.FallAsync(subject)).Id, BinaryFrames.Write([frame])),
            new PostureLabel(Guid.NewGuid(), subject.Key, host.Now, host.Now.AddMinutes(1), "sitting", "admin"),
            new TrainingJob
            {
                SubjectKey = subject.Key,
                Kind = JobKind.Train,
                Decoder = "wavelet",
                From = host.Now,
                To = host.Now,
                CreatedAt = host.Now,
            },
            new SubjectModel
            {
                SubjectKey = subject.Key,
                Version = 1,
                Decoder = "wavelet",
                Data = [1],
                Description = "Test",
                CreatedAt = host.Now,
            });
        await db.SaveChangesAsync();
    }

    /// <summary>Looks through the model, so that a new table with a subject's rows is noticed.</summary>
    private static async Task<List<string>> TablesWithAsync(ApiHost host, Subject subject)
    {
        await using var db = host.Database.Open();
        var tables = db.Model.GetEntityTypes().Where(type => type.FindProperty("SubjectKey") is not null)
            .Select(type => type.GetTableName()!);
        var sql = string.Join(
            " union ", tables.Except(["erasures"]).Select(table => $"select '{table}' from {table} where subject_key = {subject.Key}"));
        return [.. (await db.Database.SqlQueryRaw<string>(sql).ToListAsync()).Order()];
    }
}
