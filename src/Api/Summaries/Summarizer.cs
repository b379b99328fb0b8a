using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Summaries;

/// <summary>Puts days' totals and alerts together into the summaries of days and weeks.</summary>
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
        var length = 1;
        if (period == Week)
        {
            length = LocalDay.DaysAWeek;
            first = LocalDay.MondayOf(first);
            last = LocalDay.MondayOf(last).AddDays(length - 1);
        }

        var days = LocalDay.Between(first.AddDays(-Comparison.DaysBefore), last, LocalDay.ZoneOf(subject));
        var figures = await FiguresAsync(subject, days, cancellation);
        var now = time.ReceivedNow().AsMeasured();
        var summaries = new List<SummaryView>();
        for (var start = Comparison.DaysBefore; start < figures.Length; start += length)
        {
            var within = figures[start..(start + length)];
            var before = figures[(start - Comparison.DaysBefore)..start];
            summaries.Add(SummaryView.Of(within, before, subject.TimeZone, now));
        }

        return summaries;
    }

    private static DayFigures FiguresOf(LocalDay day, DayTotals totals, IEnumerable<CountedAlert> alerts) => new(
        day,
        totals,
        Falls: alerts.Count(alert => alert.IsFall && !alert.IsFalse),
        FalseAlarms: alerts.Count(alert => alert.IsFall && alert.IsFalse),
        OverdueTurns: alerts.Count(alert => !alert.IsFall && !alert.IsFalse));

    private async Task<DayFigures[]> FiguresAsync(Subject subject, LocalDay[] days, CancellationToken cancellation)
    {
        var totals = await reader.ReadAsync(subject, days, cancellation);
        var alerts = await FallsAndOverdueTurnsAsync(subject, LocalDay.RangeOf(days), cancellation);
        var zone = LocalDay.ZoneOf(subject);
        var alertsByDate = alerts.ToLookup(alert => LocalDay.DateOf(alert.At, zone));
        return [.. days.Select((day, i) => FiguresOf(day, totals[i], alertsByDate[day.Date]))];
    }

    private Task<List<CountedAlert>> FallsAndOverdueTurnsAsync(Subject subject, MeasuredRange range, CancellationToken cancellation)
    {
        var from = range.From.ToDateTimeOffset();
        var to = range.To.ToDateTimeOffset();
        var now = time.GetUtcNow();

        // A turn's alert is raised ahead of its event, the due time. The turn was overdue if the alert outlasted that.
        return db.Alerts
            .Where(alert => alert.SubjectKey == subject.Key && alert.At >= from && alert.At < to)
            .Where(alert => alert.Kind == AlertKind.Fall || (alert.Kind == AlertKind.TurnDue && alert.At < (alert.ResolvedAt ?? now)))
            .Select(alert => new CountedAlert(alert.At, alert.Kind == AlertKind.Fall, alert.Outcome == AlertOutcome.FalseAlarm))
            .ToListAsync(cancellation);
    }

    private sealed record CountedAlert(DateTimeOffset At, bool IsFall, bool IsFalse);
}
