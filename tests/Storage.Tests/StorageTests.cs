using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Workers;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;

namespace BsnCloud.Storage.Tests;

public sealed class SqliteStorageTests() : StorageTests(Store.Sqlite);

public sealed class TimescaleStorageTests() : StorageTests(Store.Timescale)
{
    [Fact]
    public async Task Time_series_are_hypertables()
    {
        await using var db = Database.Open();
        var tables = await db.Database.SqlQuery<string>($"select hypertable_name::text from timescaledb_information.hypertables")
            .ToListAsync();
        Assert.Equal(["frames", "spans", "steps"], tables.Order());
    }
}

/// <summary>One suite for both databases. Each test's store is first opened by three callers at once.</summary>
public abstract class StorageTests(Store store) : IAsyncLifetime
{
    private readonly string folder = Directory.CreateTempSubdirectory("bsn-storage").FullName;
    private readonly ShiftedClock clock = new();
    private readonly long nowMs = DateTimeOffset.UtcNow.ToUnixTimeSeconds() * 1000;
    private string? connection;
    private Database[] opened = [];

    protected Database Database => opened[0];

    private FrameJournal Journal => new(Database, NullLogger<FrameJournal>.Instance);

    public async ValueTask InitializeAsync()
    {
        connection = store == Store.Timescale ? await Servers.NewDatabaseAsync() : null;
        opened = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => Database.OpenAsync(folder, connection, clock))));
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(opened.Select(database => database.DisposeAsync().AsTask()));
        await (connection is null ? Task.CompletedTask : Servers.DropDatabaseAsync(connection));
        Directory.Delete(folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task The_migrations_match_the_model_and_all_openers_share_one_store()
    {
        await using var db = Database.Open();
        Assert.False(db.Database.HasPendingModelChanges());
        Assert.NotEmpty(await db.Database.GetAppliedMigrationsAsync());
        Assert.Single(opened.Select(database => database.Id).Distinct());
    }

    [Fact]
    public async Task Writers_that_race_store_each_frame_once_and_number_arrivals_without_holes()
    {
        var frames = new Scene("a").Do(Posture.Walking, 60).EndingAt(nowMs);
        var pieces = frames.SelectMany(frame => JournalFrame.Cut(5, Guid.Empty, frame)).ToList();

        var stored = await Task.WhenAll(opened.Select((database, seed) => Task.Run(async () =>
        {
            var writer = new JournalWriter(database);
            var random = new Random(seed);
            var count = 0;
            foreach (var batch in pieces.OrderBy(_ => random.Next()).Chunk(7))
            {
                count += (await writer.AppendAsync(batch, new ReceivedTime(nowMs), default)).Outcomes.Count(outcome => outcome.Stored);
            }

            return count;
        })));

        var arrivals = await new ArrivalLog(Database).ReadAsync(Partitions.Of(5), 0, default);
        Assert.Equal(60, stored.Sum());
        Assert.Equal(Enumerable.Range(1, arrivals.Count), arrivals.Select(arrival => (int)arrival.Sequence));
        Assert.Equal(
            frames.Select(frame => frame.Start.UnixMs),
                arrivals.SelectMany(arrival => arrival.Frames).Select(frame => frame.Start.UnixMs).Order());
        Assert.Equal(frames.Select(BinaryFrames.WriteSignal),
            await Journal.ReadAsync(5, MeasuredTime.Zero, MeasuredTime.MaxValue).Select(BinaryFrames.WriteSignal).ToListAsync());
    }

    [Fact]
    public async Task A_worker_that_has_lost_its_lease_writes_nothing()
    {
        var roster = new WorkerRoster(Database);
        var partitions = new PartitionStore(Database);
        await roster.JoinAsync(alone: false, default);
        var free = (await roster.LeasesAsync(default))[3];
        var stalled = (await roster.TransferAsync(free, 1, default))!;
        Assert.Null(await roster.TransferAsync(free, 2, default));
        var successor = (await roster.TransferAsync(stalled, 2, default))!;

        await partitions.WriteAsync(successor, new PartitionBatch { Checkpoints = { new Checkpoint(3, 3, [2]) } }, default);
        await Assert.ThrowsAsync<LeaseLostException>(() =>
            partitions.WriteAsync(stalled, new PartitionBatch { Checkpoints = { new Checkpoint(3, 3, [1]) } }, default));

        Assert.Equal([2], Assert.Single(await partitions.CheckpointsAsync(3, default)).State);
    }

    [Fact]
    public async Task Field_case_7_workers_that_raise_the_same_fall_store_one_alert()
    {
        var organization = Guid.NewGuid();
        Task<bool> RaiseAsync(Database database, long atMs) =>
            new AlertStore(database)
                .RaiseFallAsync(Alert.ForFall(organization, 1, new Fall(new MeasuredTime(atMs), new MeasuredTime(atMs), 3, null, null, 1),
                    clock.GetUtcNow()), default);

        var raised = await Task.WhenAll(opened.Select(database => Task.Run(() => RaiseAsync(database, nowMs))));

        Assert.Single(raised, true);
        Assert.False(await RaiseAsync(Database, nowMs + 400));
        Assert.True(await RaiseAsync(Database, nowMs + 20_000));
    }

    [Fact]
    public async Task Retention_drops_old_frames_and_keeps_history_until_told_otherwise()
    {
        const long dayMs = 86_400_000;
        var frame = new Scene("a").Do(Posture.Sitting, 1).StartingAt(0)[0];
        var history = new HistoryBatch();
        long[] starts = [nowMs - (8 * dayMs), nowMs - (6 * dayMs)];
        await new JournalWriter(Database)
            .AppendAsync([.. starts.SelectMany(ms => JournalFrame.Cut(1, Guid.Empty, frame with { Start = new MeasuredTime(ms) }))],
                new ReceivedTime(nowMs), default);
        Array.ForEach(
            [nowMs - (100 * dayMs), nowMs], ms =>
                history.Append(1, Track.Posture, new LabelledSpan(new MeasuredTime(ms), new MeasuredTime(ms + 1), Posture.Sitting, 1)));
        await new HistoryWriter(Database).WriteAsync(history, default);
        await using var db = Database.Open();
        Task SweepAsync(RetentionSettings settings) =>
            new RetentionSweep(Database, settings, clock, NullLogger<RetentionSweep>.Instance).SweepAsync(default);

        await SweepAsync(new());
        Assert.Equal(
            starts[1], Assert.Single(await Journal.ReadAsync(1, MeasuredTime.Zero, MeasuredTime.MaxValue).ToListAsync()).Start.UnixMs);
        Assert.Equal(2, await db.Spans.CountAsync());

        await SweepAsync(new() { HistoryDays = 30 });
        Assert.Equal(nowMs, (await db.Spans.SingleAsync()).StartMs);
    }
}
