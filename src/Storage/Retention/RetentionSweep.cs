using BsnCloud.Domain.Alerts;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Postgres;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Retention;

/// <summary>Removes what has outlived its retention. Any number of processes may run it.</summary>
public sealed class RetentionSweep(Database database, RetentionSettings settings, TimeProvider clock, ILogger<RetentionSweep> logger)
    : Repeater(database.IsPostgres ? TimeSpan.FromMinutes(30) : TimeSpan.FromMinutes(1), clock, logger)
{
    private const int RowsAStep = 2000;

    private long historyCutMs;

    public async Task SweepAsync(CancellationToken cancellation)
    {
        var now = database.Clock.GetUtcNow();
        var rawCutMs = now.AddDays(-settings.RawDays).ToUnixTimeMilliseconds();
        await DropAsync("frames", database.IsPostgres ? "start_ms < @cut" : "slot < @cut >> 13", rawCutMs, cancellation);

        // History goes a whole UTC day at a time: finding it takes a scan.
        var cutMs = now.AddDays(-settings.HistoryDays ?? 0)
            .ToUnixTimeMilliseconds() / HistoryRevision.DayLengthMs * HistoryRevision.DayLengthMs;
        if (settings.HistoryDays is not null && cutMs != historyCutMs)
        {
            await DropAsync("spans", "start_ms < @cut", cutMs, cancellation);
            await DropAsync("steps", "minute_ms < @cut", cutMs, cancellation);
            await DropAsync("stored_days", "start_ms < @cut", cutMs, cancellation);
            historyCutMs = cutMs;
        }

        if (settings.AlertDays is { } days)
        {
            var cut = now.AddDays(-days);
            await using var db = database.Open();
            await db.Alerts.Where(alert => alert.State == AlertState.Resolved && alert.ResolvedAt < cut).ExecuteDeleteAsync(cancellation);
        }
    }

    protected override Task RunOnceAsync(CancellationToken cancellation) => SweepAsync(cancellation);

    private async Task DropAsync(string table, string expired, long cutMs, CancellationToken cancellation)
    {
        if (database is PostgresDatabase postgres && postgres.Hypertables.Contains(table))
        {
            // Dropping a chunk locks the table. Give up rather than keep ingest waiting behind a long reader.
            await database.WriteAsync(
                session => session.ExecuteAsync(
                    $"set local lock_timeout = 1000; select drop_chunks('{table}', older_than => @cut)", null, ("cut", cutMs)),
                cancellation);
            return;
        }

        var id = database.IsPostgres ? "ctid" : "rowid";
        var sql = $"delete from {table} where {id} in (select {id} from {table} where {expired} limit {RowsAStep})";
        while (await database.WriteAsync(session => session.ExecuteAsync(sql, null, ("cut", cutMs)), cancellation) == RowsAStep)
        {
            // One short transaction after another, so that frames are committed in between.
        }
    }
}
