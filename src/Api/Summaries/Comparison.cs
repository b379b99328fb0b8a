using BsnCloud.Domain.Time;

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
    private const long LeastWearMs = 4 * TimeSpan.MillisecondsPerHour;

    public static Comparison Of(DayFigures[] period, DayFigures[] before, MeasuredTime now)
    {
        var days = Array.FindAll(period, Counts);
        var baseline = Array.FindAll(before, Counts);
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

        bool Counts(DayFigures day) => day.Day.End <= now && day.WearMs >= LeastWearMs;

        Trend TrendOf(Func<DayFigures, double?> figure)
        {
            var perDay = days.Average(figure);
            var usual = baseline.Average(figure);
            var change = perDay - usual;
            var percent = usual > 0 ? 100 * change / usual : null;
            return new Trend(Rounded(perDay), Rounded(usual), Rounded(change), Rounded(percent));
        }
    }

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 2) : null;
}
