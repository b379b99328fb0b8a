using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Postgres;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Retention;

/// <summary>Removes what has outlived its retention. Any number of processes may run it.</summary>
public sealed class RetentionSweep(Database database, RetentionSettings settings, TimeProvider clock, ILogger<RetentionSweep> logger)
    : Repeater(database.IsPostgres ? TimeSpan.FromMinutes(30) : TimeSpan.FromMinutes(1), clock, logger)
{
    private const int RowsAStep = 2000;

    private MeasuredTime lastHistoryCut;

    public async Task SweepAsync(CancellationToken cancellation)
    {
        var now = Clock.ReceivedNow();
        var framesExpired = database.IsPostgres ? "start_ms < @cut" : "slot < @cut >> 13";
        await DropAsync("frames", framesExpired, now.AsMeasured() - TimeSpan.FromDays(settings.RawDays), cancellation);

        if (settings.HistoryDays is { } historyDays)
        {
            await DropHistoryAsync(now.AsMeasured() - TimeSpan.FromDays(historyDays), cancellation);
        }

        if (settings.AlertDays is { } alertDays)
        {
            var cut = (now - TimeSpan.FromDays(alertDays)).ToDateTimeOffset();
            await using var db = database.Open();
            await db.Alerts.Where(alert => alert.State == AlertState.Resolved && alert.ResolvedAt < cut).ExecuteDeleteAsync(cancellation);
        }
    }

    protected override Task RunOnceAsync(CancellationToken cancellation) => SweepAsync(cancellation);

    /// <summary>History goes a whole UTC day at a time: finding it takes a scan.</summary>
    private async Task DropHistoryAsync(MeasuredTime before, CancellationToken cancellation)
    {
        var cut = before.FloorTo(TimeSpan.FromDays(1));
        if (cut == lastHistoryCut)
        {
            return;
        }

        await DropAsync("spans", "start_ms < @cut", cut, cancellation);
        await DropAsync("steps", "minute_ms < @cut", cut, cancellation);
        await DropAsync("stored_days", "start_ms < @cut", cut, cancellation);
        lastHistoryCut = cut;
    }

    private async Task DropAsync(string table, string expired, MeasuredTime cut, CancellationToken cancellation)
    {
        Task<int> ExecuteAsync(string sql) =>
            database.WriteAsync(session => session.ExecuteAsync(sql, null, ("cut", cut.UnixMs)), cancellation);

        if (database is PostgresDatabase postgres && postgres.Hypertables.Contains(table))
        {
            // Dropping a chunk locks the table. Give up rather than keep ingest waiting behind a long reader.
            await ExecuteAsync($"set local lock_timeout = 1000; select drop_chunks('{table}', older_than => @cut)");
            return;
        }

        // The table may have been cut into chunks since this process started, and a ctid repeats in every chunk.
        // So the ids only limit the step, and the delete keeps its own condition.
        var id = database.IsPostgres ? "ctid" : "rowid";
        var step = $"delete from {table} where {expired} and {id} in (select {id} from {table} where {expired} limit {RowsAStep})";
        while (await ExecuteAsync(step) >= RowsAStep)
        {
            // One short transaction after another, so that frames are committed in between.
        }
    }
}
