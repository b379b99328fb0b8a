using System.Net;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Ingest.Tests.Mqtt;

/// <summary>One service for the tests of a class, which run one after the other.</summary>
public sealed class SharedService : IAsyncLifetime
{
    public TestService Service { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Service = await TestService.StartAsync();

    public ValueTask DisposeAsync() => Service.DisposeAsync();

    /// <summary>JSON payloads of one frame each, of a subject of their own.</summary>
    public async Task<List<byte[]>> NewPayloadsAsync(int count)
    {
        var subject = Guid.NewGuid().ToString("N");
        await Service.Admin.AddSubjectAsync(subject);
        var frames = new Scene(subject, 1, "waist").Do(Posture.Sitting, count).EndingAt(Service.NowMs);
        return frames.ConvertAll(frame => JsonFrames.Write([frame]));
    }

    public async Task<int> StoredAsync()
    {
        await using var db = Service.Database.Open();
        return await db.Set<FrameRow>().CountAsync();
    }

    /// <summary>Every commit fails while <paramref name="meanwhile"/> runs, and for one commit after it.</summary>
    public async Task FailCommitsAsync(Func<Task> meanwhile)
    {
        var probe = (await NewPayloadsAsync(1))[0];
        await using var db = Service.Database.Open();
        var table = db.Model.FindEntityType(typeof(FrameRow))!.GetTableName();
        var hide = $"ALTER TABLE {table} RENAME TO hidden";
        var restore = $"ALTER TABLE hidden RENAME TO {table}";
        await db.Database.ExecuteSqlRawAsync(hide);
        try
        {
            await meanwhile();
            using var refused = await Service.Admin.Http.PostAsync("/api/v1/frames", new ByteArrayContent(probe));
            Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        }
        finally
        {
            await db.Database.ExecuteSqlRawAsync(restore);
        }
    }
}
