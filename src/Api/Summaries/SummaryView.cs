using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Summaries;

/// <summary>A local day, or a week from Monday. <c>postureSeconds</c> and <c>noDataSeconds</c> add up to <c>daySeconds</c>.</summary>
/// <param name="Date">The day, or the week's Monday.</param>
/// <param name="DaySeconds">The length of the whole period.</param>
/// <param name="FutureSeconds">The part of <paramref name="NoDataSeconds"/> that is still to come.</param>
/// <param name="WearSeconds">All postures but <c>not_worn</c>.</param>
/// <param name="WalkingSeconds">Walking, stairs and running.</param>
/// <param name="SittingSeconds">Sitting and reclining.</param>
/// <param name="LyingSeconds">Lying on any side.</param>
/// <param name="Falls">Fall alerts, without the <paramref name="FalseAlarms"/>.</param>
internal sealed record SummaryView(
    DateOnly Date,
    string Period,
    string TimeZone,
    DateTimeOffset Start,
    DateTimeOffset End,
    double DaySeconds,
    double NoDataSeconds,
    double FutureSeconds,
    double WearSeconds,
    IReadOnlyDictionary<string, double> PostureSeconds,
    double WalkingSeconds,
    double SittingSeconds,
    double LyingSeconds,
    int Steps,
    int WalkingBouts,
    int SitToStands,
    double LongestStillSeconds,
    int Turns,
    int OverdueTurns,
    int Falls,
    int FalseAlarms,
    Comparison Comparison)
{
    public static SummaryView Of(DayFigures[] days, DayFigures[] before, string timeZone, MeasuredTime now)
    {
        var start = days[0].Day.Start;
        var end = days[^1].Day.End;
        var postureMs = days
            .SelectMany(day => day.Totals.PostureMs)
            .AggregateBy(posture => posture.Key, 0L, (sum, posture) => sum + posture.Value)
            .ToList();
        var noDataMs = end.MsSince(start) - postureMs.Sum(posture => posture.Value);
        return new SummaryView(
            Date: days[0].Day.Date,
            Period: days.Length == 1 ? Summarizer.Day : Summarizer.Week,
            TimeZone: timeZone,
            Start: start.ToDateTimeOffset(),
            End: end.ToDateTimeOffset(),
            DaySeconds: end.MsSince(start) / 1000.0,
            NoDataSeconds: noDataMs / 1000.0,
            FutureSeconds: Math.Clamp(end.MsSince(now), 0, noDataMs) / 1000.0,
            WearSeconds: days.Sum(day => day.WearMs) / 1000.0,
            PostureSeconds: postureMs.ToDictionary(posture => posture.Key, posture => posture.Value / 1000.0),
            WalkingSeconds: days.Sum(day => day.WalkingMs) / 1000.0,
            SittingSeconds: days.Sum(day => day.SittingMs) / 1000.0,
            LyingSeconds: days.Sum(day => day.LyingMs) / 1000.0,
            Steps: days.Sum(day => day.Totals.Steps),
            WalkingBouts: days.Sum(day => day.Totals.WalkingBouts),
            SitToStands: days.Sum(day => day.Totals.SitToStands),
            LongestStillSeconds: days.Max(day => day.Totals.LongestStillMs) / 1000.0,
            Turns: days.Sum(day => day.Totals.Turns),
            OverdueTurns: days.Sum(day => day.OverdueTurns),
            Falls: days.Sum(day => day.Falls),
            FalseAlarms: days.Sum(day => day.FalseAlarms),
            Comparison: Comparison.Of(days, before, now));
    }
}
