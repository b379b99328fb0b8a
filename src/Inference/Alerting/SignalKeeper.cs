using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Inference.Workers;
using BsnCloud.Storage;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Alerting;

/// <summary>Copies the signal around each fall out of the journal, once stragglers have had time to arrive.</summary>
internal sealed class SignalKeeper(
    OwnedPartitions owned, Database database, FrameJournal journal, TimeProvider clock, ILogger<SignalKeeper> logger)
    : Repeater(TimeSpan.FromSeconds(3), clock, logger)
{
    private const int AtOnce = 50;
    private static readonly TimeSpan Settle = TimeSpan.FromSeconds(30);

    /// <summary>Every fall raised before this has its signal, so it need not be looked at again.</summary>
    private DateTimeOffset keptUntil = DateTimeOffset.UnixEpoch;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (!owned.Leads)
        {
            return;
        }

        await using var db = database.Open();
        var (since, before) = (keptUntil - Settle, Clock.GetUtcNow() - Settle);
        var falls = await db.Alerts.AsNoTracking()
            .Where(alert => alert.UpdatedAt >= since && alert.Kind == AlertKind.Fall && alert.RaisedAt < before
                && !db.Set<AlertSignal>().Any(kept => kept.AlertId == alert.Id))
            .OrderBy(alert => alert.RaisedAt)
            .Take(AtOnce)
            .ToListAsync(cancellation);
        foreach (var fall in falls)
        {
            var (fromMs, toMs) = ((fall.At - AlertSignal.Before).ToUnixTimeMilliseconds(),
                (fall.At + AlertSignal.After).ToUnixTimeMilliseconds());
            var frames = await journal.ReadAsync(fall.SubjectKey!.Value, fromMs, toMs, cancellation)
                .Select(frame => frame with { Subject = "-" }).ToListAsync(cancellation);
            db.Add(new AlertSignal(fall.Id, BinaryFrames.Write(frames)));
        }

        await (falls.Count > 0 ? db.SaveChangesAsync(cancellation) : Task.CompletedTask);
        keptUntil = falls.Count < AtOnce ? before : keptUntil;
    }
}
