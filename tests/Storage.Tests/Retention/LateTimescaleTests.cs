using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Space;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;

namespace BsnCloud.Storage.Tests.Retention;

/// <summary>A process starts on plain tables, and another one turns them into hypertables while it runs.</summary>
public sealed class LateTimescaleTests : IAsyncLifetime
{
    private const int FramesOfEachAge = 600;

    private readonly string role = $"bsn_plain_{Guid.NewGuid():N}";
    private readonly HeldClock clock = new(DateTimeOffset.UtcNow);
    private string? connection;

    private MeasuredTime Now => clock.ReceivedNow().AsMeasured();

    public async ValueTask InitializeAsync()
    {
        connection = await Servers.NewDatabaseAsync();
        var name = new NpgsqlConnectionStringBuilder(connection).Database;

        // This role may make tables, but no extension.
        await ExecuteAsync("postgres", $"create role {role} login password 'plain'");
        await ExecuteAsync("postgres", $"create database {name} template template0");
        await ExecuteAsync(name, $"grant all on schema public to {role}");
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null)
        {
            await Servers.DropDatabaseAsync(connection);
            await ExecuteAsync("postgres", $"drop role {role}");
        }
    }

    [Fact]
    public async Task The_room_of_deleted_frames_counts_as_free_though_a_plain_table_does_not_shrink()
    {
        var plain = new NpgsqlConnectionStringBuilder(connection) { Username = role, Password = "plain" };
        await using var running = await Database.OpenAsync("", plain.ConnectionString, clock);
        var gauge = new SpaceGauge(running, new SpaceSettings { LimitMegabytes = 100 });
        await ExecuteAsync(plain.Database, """
            insert into frames (subject_key, start_ms, part, signal)
            select 1, n, 0, convert_to(repeat('x', 500), 'utf8') from generate_series(1, 10000) n
            """);
        await ExecuteAsync(plain.Database, "analyze frames");
        var before = await gauge.ReadAsync(default);

        await ExecuteAsync(plain.Database, "delete from frames where start_ms <= 8000");

        await Eventually.TrueAsync(async () =>
        {
            await ExecuteAsync(plain.Database, "vacuum analyze frames");
            var after = await gauge.ReadAsync(default);
            return after.FreeBytes - before.FreeBytes is > 3_000_000 and < 5_000_000;
        });
    }

    [Fact]
    public async Task Field_case_42_retention_deletes_only_what_has_expired()
    {
        var plainConnection = new NpgsqlConnectionStringBuilder(connection) { Username = role, Password = "plain" };
        await using var running = await Database.OpenAsync("", plainConnection.ConnectionString, clock);
        await StoreAsync(running, Now - TimeSpan.FromDays(100));
        await StoreAsync(running, Now - TimeSpan.FromHours(1));
        await using var installing = await Database.OpenAsync("", connection, clock);

        var settings = new RetentionSettings { HistoryDays = 30 };
        await new RetentionSweep(running, settings, clock, NullLogger<RetentionSweep>.Instance).SweepAsync(default);

        var journal = new FrameJournal(running, NullLogger<FrameJournal>.Instance);
        var kept = await journal.ReadAsync(1, MeasuredTime.Zero, MeasuredTime.MaxValue).ToListAsync();
        Assert.Equal(FramesOfEachAge, kept.Count);
        Assert.Equal(Now - TimeSpan.FromHours(1), kept[0].Start);
        await using var db = running.Open();
        Assert.Equal(1, await db.Spans.CountAsync());
        Assert.Equal(1, await db.Steps.CountAsync());
    }

    private async Task StoreAsync(Database database, MeasuredTime start)
    {
        var frames = new Scene("a").Do(Posture.Sitting, FramesOfEachAge).StartingAt(start.UnixMs);
        var pieces = frames.SelectMany(frame => JournalFrame.Cut(1, Guid.Empty, frame)).ToList();
        await new JournalWriter(database).AppendAsync(pieces, clock.ReceivedNow(), default);

        var history = new HistoryBatch();
        history.Append(1, Track.Posture, new LabelledSpan(start, start.PlusMs(1), Posture.Sitting, 1));
        history.CountSteps(1, start.FloorTo(TimeSpan.FromMinutes(1)), 10);
        await new HistoryWriter(database).WriteAsync(history, default);
    }

    private async Task ExecuteAsync(string? database, string sql)
    {
        var address = new NpgsqlConnectionStringBuilder(connection) { Database = database, Pooling = false };
        await using var server = new NpgsqlConnection(address.ConnectionString);
        await server.OpenAsync();
        await using var command = new NpgsqlCommand(sql, server);
        await command.ExecuteNonQueryAsync();
    }
}
