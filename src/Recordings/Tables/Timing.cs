using System.Globalization;
using System.Text.RegularExpressions;
using BsnCloud.Domain;

namespace BsnCloud.Recordings;

/// <summary>How a file's time stamps become evenly spaced samples.</summary>
/// <param name="SecondsPerUnit">Of the time column; zero when the rows are counted and their stamps are not used.</param>
/// <param name="ToleranceSeconds">A stamp this near to where the next sample is due is jitter; a later one follows a gap.</param>
public sealed partial record Timing(double SecondsPerUnit, double RateHz, double ToleranceSeconds, string Description)
{
    private const double RateLimitHz = 100_000;

    /// <summary>Stamps that differ from a given rate by more than this share are taken to be wrong.</summary>
    private const double MostRateMismatch = 0.02;

    /// <summary>A measured rate within this share of a whole number is that number.</summary>
    private const double MostRateDrift = 0.003;

    /// <summary>Three years: no relative time starts this late.</summary>
    private const double LeastUnixSeconds = 1e8;

    /// <param name="times">The first rows' stamps; null without a time column.</param>
    public static Timing Detect(
        string path, IReadOnlyList<double>? times, bool isDate, string columnName, string title, RecordingOptions options)
    {
        var statedHz = options.RateHz ?? RateIn(title);
        if (statedHz is not (null or (> 0 and < RateLimitHz)))
        {
            throw new InputException($"{path}: the rate must be above 0 and below 100,000 Hz.");
        }

        if (times is not null && StampSpacing.Of(times) is { } spacing)
        {
            return FromStamps(times[0], spacing, isDate, columnName, options);
        }

        if (statedHz is { } rateHz)
        {
            return ByCounting(rateHz, options.RateHz is null ? "rate from the title block" : "rate as given");
        }

        throw new InputException(times is null
            ? $"{path}: there is no time column and no rate in a title. Give the rate with --rate."
            : $"{path}: the column '{columnName}' never moves forward, so the rate is not known. Give it with --rate.");
    }

    private static Timing ByCounting(double rateHz, string description) =>
        new(SecondsPerUnit: 0, rateHz, ToleranceSeconds: double.PositiveInfinity, description);

    private static Timing FromStamps(double first, StampSpacing spacing, bool isDate, string columnName, RecordingOptions options)
    {
        var unit = isDate ? TimeUnit.Seconds : TimeUnit.Detect(columnName, first, spacing.Period, options.TimeUnit);
        var measuredHz = 1 / (spacing.Period * unit.InSeconds);
        if (options.RateHz is { } givenHz && Math.Abs((givenHz / measuredHz) - 1) > MostRateMismatch)
        {
            return ByCounting(givenHz, "rate as given, time column ignored");
        }

        var description = isDate ? "date and time" : Describe(first, unit);
        return new Timing(unit.InSeconds, options.RateHz ?? Rounded(measuredHz), spacing.Jitter * unit.InSeconds, description);
    }

    private static string Describe(double first, TimeUnit unit) =>
        first * unit.InSeconds > LeastUnixSeconds ? $"Unix time in {unit.Name}" : $"relative time in {unit.Name}";

    private static double Rounded(double rateHz)
    {
        var whole = Math.Round(rateHz);
        return Math.Abs(rateHz - whole) < rateHz * MostRateDrift ? whole : Math.Round(rateHz, 3);
    }

    private static double? RateIn(string title)
    {
        var match = StatedRate().Match(title);
        return match.Success ? double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;
    }

    [GeneratedRegex(@"([0-9]+(?:\.[0-9]+)?)\s*Hz", RegexOptions.IgnoreCase)]
    private static partial Regex StatedRate();
}
