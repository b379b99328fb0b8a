using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Retention;

/// <summary>Removes what has outlived its retention. Any number of processes may run it.</summary>
public sealed class RetentionSweep(Database database, RetentionSettings settings, TimeProvider clock, ILogger<RetentionSweep> logger)
    : Repeater(database.IsPostgres ? TimeSpan.FromMinutes(30) : TimeSpan.FromMinutes(1), clock, logger)
{
    private readonly ExpiredRows rows = new(database);
    private MeasuredTime lastHistoryCut;

    public async Task SweepAsync(CancellationToken cancellation)
    {
        var now = Clock.ReceivedNow();
        await rows.DropFramesAsync(now.AsMeasured() - TimeSpan.FromDays(settings.RawDays), cancellation);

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

        await rows.DropAsync("spans", "start_ms < @cut", cut, cancellation);
        await rows.DropAsync("steps", "minute_ms < @cut", cut, cancellation);
        await rows.DropAsync("stored_days", "start_ms < @cut", cut, cancellation);
        lastHistoryCut = cut;
    }
}
