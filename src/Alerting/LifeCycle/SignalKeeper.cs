using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Workers;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>Copies the signal around each fall out of the journal, once stragglers have had time to arrive.</summary>
internal sealed class SignalKeeper(
    ILeadership leadership, Database database, FrameJournal journal, TimeProvider clock, ILogger<SignalKeeper> logger)
    : Repeater(TimeSpan.FromSeconds(3), clock, logger)
{
    private const int AtOnce = 50;
    private static readonly TimeSpan Settle = TimeSpan.FromSeconds(30);

    /// <summary>Every fall raised before this has its signal, so it need not be looked at again.</summary>
    private ReceivedTime keptUntil;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (!leadership.Leads)
        {
            return;
        }

        var settledUntil = Clock.ReceivedNow() - Settle;
        await using var db = database.Open();
        var falls = await FallsWithoutSignal(db, keptUntil - Settle, settledUntil).Take(AtOnce).ToListAsync(cancellation);
        foreach (var fall in falls)
        {
            db.Add(await ReadSignalAsync(fall, cancellation));
        }

        if (falls.Count > 0)
        {
            await db.SaveChangesAsync(cancellation);
        }

        if (falls.Count < AtOnce)
        {
            keptUntil = settledUntil;
        }
    }

    private static IQueryable<Alert> FallsWithoutSignal(BsnDb db, ReceivedTime changedSince, ReceivedTime raisedBefore)
    {
        var since = changedSince.ToDateTimeOffset();
        var before = raisedBefore.ToDateTimeOffset();
        return db.Alerts.AsNoTracking()
            .Where(alert => alert.Kind == AlertKind.Fall && alert.UpdatedAt >= since && alert.RaisedAt < before)
            .Where(alert => !db.Set<AlertSignal>().Any(kept => kept.AlertId == alert.Id))
            .OrderBy(alert => alert.RaisedAt);
    }

    private async Task<AlertSignal> ReadSignalAsync(Alert fall, CancellationToken cancellation)
    {
        // The journal has the device's dates, and the kept signal has the alert's.
        var errorMs = fall.ClockErrorMs ?? 0;
        var at = MeasuredTime.From(fall.At).PlusMs(-errorMs);
        var subjectKey = fall.SubjectKey.GetValueOrDefault();
        var frames = await journal.ReadAsync(subjectKey, at - AlertSignal.Before, at + AlertSignal.After, cancellation)
            .Select(frame => frame with { Subject = "-", Start = frame.Start.PlusMs(errorMs) })
            .ToListAsync(cancellation);
        return new AlertSignal(fall.Id, BinaryFrames.Write(frames));
    }
}
