using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Space;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Storage.Tests.Retention;

public sealed class EarlyExpiryTests : IAsyncDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bsn-expiry-");
    private readonly FakeTimeProvider clock = new();
    private string? connection;

    public async ValueTask DisposeAsync()
    {
        folder.Delete(recursive: true);
        if (connection is not null)
        {
            await Servers.DropDatabaseAsync(connection);
        }
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Field_case_40_frames_go_early_only_by_the_operators_choice_oldest_first_and_while_space_is_short(Store store)
    {
        connection = store == Store.Timescale ? await Servers.NewDatabaseAsync() : null;
        await using var database = await Database.OpenAsync(folder.FullName, connection, clock);
        var now = clock.ReceivedNow();
        int[] ages = [1, 3, 6];
        var starts = ages.Select(days => now.AsMeasured() - TimeSpan.FromDays(days));
        var frames = starts.Select(at => new JournalFrame(1, at, at, 0, Guid.Empty, [1])).ToList();
        await new JournalWriter(database).AppendAsync(frames, now, default);
        await new TrialCommit(database).RunAsync(default);
        var gate = new SpaceGate(clock);

        async Task<int> FramesLeftAsync(double? leastDays)
        {
            var settings = new RetentionSettings { RawDaysWhenShort = leastDays };
            using var expiry = new EarlyExpiry(database, settings, gate, clock, NullLogger<EarlyExpiry>.Instance);
            await expiry.MakeRoomAsync(default);
            var rows = await database.ReadAsync(session => session.QueryAsync("select part from frames", row => row.Int32(0)), default);
            return rows.Count;
        }

        Assert.Equal(3, await FramesLeftAsync(leastDays: 2));

        gate.NoteReading(await new SpaceGauge(database, new SpaceSettings { LimitMegabytes = 1 }).ReadAsync(default), 0);
        Assert.Equal(SpaceLevel.Full, gate.Level);
        Assert.Equal(3, await FramesLeftAsync(leastDays: null));
        Assert.Equal(2, await FramesLeftAsync(leastDays: 2));
        Assert.Equal(1, await FramesLeftAsync(leastDays: 2));
        Assert.Equal(1, await FramesLeftAsync(leastDays: 2));
    }
}
