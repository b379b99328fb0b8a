using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Summaries;

internal sealed class Summarizer(DayReader reader, BsnDb db, TimeProvider time)
{
    public const string Day = "day";
    public const string Week = "week";

    public DateOnly TodayOf(Subject subject) => LocalDay.DateOf(time.GetUtcNow(), LocalDay.ZoneOf(subject));

    /// <summary>
    /// A summary of each day, or each whole week, that holds a date from <paramref name="first"/> to <paramref name="last"/>.
    /// </summary>
    public async Task<IReadOnlyList<SummaryView>> ReadAsync(
        Subject subject, DateOnly first, DateOnly last, string period, CancellationToken cancellation)
    {
        (first, last, var length) = period == Week ? (LocalDay.MondayOf(first), LocalDay.MondayOf(last).AddDays(6), 7) : (first, last, 1);
        var days = await FiguresAsync(
            subject, LocalDay.Between(first.AddDays(-Comparison.DaysBefore), last, LocalDay.ZoneOf(subject)), cancellation);
        var nowMs = time.GetUtcNow().ToUnixTimeMilliseconds();
        return
        [
            .. Enumerable.Sequence(Comparison.DaysBefore, days.Length - 1, length)
                .Select(i => SummaryView.Of(days[i..(i + length)], days[(i - Comparison.DaysBefore)..i], subject.TimeZone, nowMs)),
        ];
    }

    private async Task<DayFigures[]> FiguresAsync(Subject subject, LocalDay[] days, CancellationToken cancellation)
    {
        var totals = await reader.ReadAsync(subject, days, cancellation);
        var (from, to, zone) = (Instant.Of(days[0].StartMs), Instant.Of(days[^1].EndMs), LocalDay.ZoneOf(subject));

        // A turn's alert is raised ahead of its event, the due time. The turn was overdue if the alert outlasted that.
        var now = time.GetUtcNow();
        var alerts = await db.Alerts
            .Where(alert => alert.SubjectKey == subject.Key && alert.At >= from && alert.At < to)
            .Where(alert => alert.Kind == AlertKind.Fall || (alert.Kind == AlertKind.TurnDue && alert.At < (alert.ResolvedAt ?? now)))
            .Select(alert => new { alert.At, IsFall = alert.Kind == AlertKind.Fall, IsFalse = alert.Outcome == AlertOutcome.FalseAlarm })
            .ToListAsync(cancellation);
        var byDate = alerts.ToLookup(alert => LocalDay.DateOf(alert.At, zone));
        return
        [
            .. days.Select((day, i) => new DayFigures(
                day,
                totals[i],
                Falls: byDate[day.Date].Count(alert => alert.IsFall && !alert.IsFalse),
                FalseAlarms: byDate[day.Date].Count(alert => alert.IsFall && alert.IsFalse),
                OverdueTurns: byDate[day.Date].Count(alert => !alert.IsFall && !alert.IsFalse))),
        ];
    }
}
