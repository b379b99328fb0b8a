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
    public static SummaryView Of(DayFigures[] days, DayFigures[] before, string timeZone, long nowMs)
    {
        var (startMs, endMs) = (days[0].Day.StartMs, days[^1].Day.EndMs);
        var postureMs = days.SelectMany(day => day.Totals.PostureMs)
            .AggregateBy(posture => posture.Key, 0L, (sum, posture) => sum + posture.Value).ToList();
        var noDataMs = endMs - startMs - postureMs.Sum(posture => posture.Value);
        return new SummaryView(
            days[0].Day.Date,
            days.Length == 1 ? Summarizer.Day : Summarizer.Week,
            timeZone,
            Instant.Of(startMs),
            Instant.Of(endMs),
            (endMs - startMs) / 1000.0,
            noDataMs / 1000.0,
            Math.Clamp(endMs - nowMs, 0, noDataMs) / 1000.0,
            days.Sum(day => day.WearMs) / 1000.0,
            postureMs.ToDictionary(posture => posture.Key, posture => posture.Value / 1000.0),
            days.Sum(day => day.WalkingMs) / 1000.0,
            days.Sum(day => day.SittingMs) / 1000.0,
            days.Sum(day => day.LyingMs) / 1000.0,
            days.Sum(day => day.Totals.Steps),
            days.Sum(day => day.Totals.WalkingBouts),
            days.Sum(day => day.Totals.SitToStands),
            days.Max(day => day.Totals.LongestStillMs) / 1000.0,
            days.Sum(day => day.Totals.Turns),
            days.Sum(day => day.OverdueTurns),
            days.Sum(day => day.Falls),
            days.Sum(day => day.FalseAlarms),
            Comparison.Of(days, before, nowMs));
    }
}
