namespace BsnCloud.Api.Summaries;

/// <summary>One figure as a mean a day. Each part is null when there is no day to take it from.</summary>
/// <param name="Usual">The mean of the previous four weeks.</param>
/// <param name="Percent">Null too when <paramref name="Usual"/> is zero.</param>
internal sealed record Trend(double? PerDay, double? Usual, double? Change, double? Percent);

/// <summary>
/// The period against the person's own previous four weeks. Only days that are over and have four hours of wear count, on
/// both sides, so that a sensor in a drawer does not look like a decline.
/// </summary>
/// <param name="Days">The days of the period that count.</param>
/// <param name="BaselineDays">Those of the previous 28.</param>
internal sealed record Comparison(
    int Days,
    int BaselineDays,
    Trend Steps,
    Trend WalkingSeconds,
    Trend SittingSeconds,
    Trend LyingSeconds,
    Trend WalkingBouts,
    Trend SitToStands,
    Trend LongestStillSeconds,
    Trend Turns,
    Trend Falls,
    Trend WearSeconds)
{
    public const int DaysBefore = 28;
    private const long LeastWearMs = 4 * 3_600_000;

    public static Comparison Of(DayFigures[] period, DayFigures[] before, long nowMs)
    {
        var (days, baseline) = (Array.FindAll(period, Counts), Array.FindAll(before, Counts));
        return new Comparison(
            days.Length,
            baseline.Length,
            TrendOf(day => day.Totals.Steps),
            TrendOf(day => day.WalkingMs / 1000.0),
            TrendOf(day => day.SittingMs / 1000.0),
            TrendOf(day => day.LyingMs / 1000.0),
            TrendOf(day => day.Totals.WalkingBouts),
            TrendOf(day => day.Totals.SitToStands),
            TrendOf(day => day.Totals.LongestStillMs / 1000.0),
            TrendOf(day => day.Totals.Turns),
            TrendOf(day => day.Falls),
            TrendOf(day => day.WearMs / 1000.0));

        bool Counts(DayFigures day) => day.Day.EndMs <= nowMs && day.WearMs >= LeastWearMs;

        Trend TrendOf(Func<DayFigures, double?> figure)
        {
            var (now, usual) = (days.Average(figure), baseline.Average(figure));
            return new Trend(Rounded(now), Rounded(usual), Rounded(now - usual), usual > 0 ? Rounded(100 * (now - usual) / usual) : null);
        }
    }

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 2) : null;
}
