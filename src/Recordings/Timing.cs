using System.Globalization;
using System.Text.RegularExpressions;
using BsnCloud.Domain;

namespace BsnCloud.Recordings;

/// <summary>How a file's time stamps become evenly spaced samples.</summary>
/// <param name="SecondsPerUnit">Of the time column.</param>
/// <param name="ToleranceSeconds">A stamp this near to where the next sample is due is jitter; a later one follows a gap.</param>
public sealed partial record Timing(double SecondsPerUnit, double RateHz, double ToleranceSeconds, string Description)
{
    private static readonly Dictionary<string, double> Units = new() { ["s"] = 1, ["ms"] = 1e-3, ["us"] = 1e-6, ["ns"] = 1e-9 };

    /// <param name="times">The first rows' stamps; null without a time column.</param>
    public static Timing Detect(
        string path, IReadOnlyList<double>? times, bool isDate, string columnName, string title, RecordingOptions options)
    {
        var stated = options.RateHz ?? (StatedRate().Match(title) is { Success: true } match
            ? double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null);
        if (stated is not (null or (> 0 and < 1e5)))
        {
            throw new InputException($"{path}: the rate must be above 0 and below 100,000 Hz.");
        }

        var steps = times?.Zip(times.Skip(1), (before, after) => after - before).ToList() ?? [];
        var forward = steps.Where(step => step > 0).Order().ToList();
        if (forward.Count == 0)
        {
            return stated is { } given
                ? new Timing(0, given, double.PositiveInfinity, options.RateHz is null ? "rate from the title block" : "rate as given")
                : throw new InputException(times is null
                    ? $"{path}: there is no time column and no rate in a title. Give the rate with --rate."
                    : $"{path}: the column '{columnName}' never moves forward, so the rate is not known. Give it with --rate.");
        }

        // Steps up to the cut are jitter, or stamps that several samples share; longer ones are gaps.
        var (median, repeated) = (forward[forward.Count / 2], steps.Count(step => step <= 0));
        var cut = Math.Max((repeated > 0 ? 2.6 : 1.6) * median, 1.5 * forward[forward.Count * 9 / 10]);
        var whole = steps.SkipWhile(step => step == 0).Reverse().SkipWhile(step => step == 0).ToList();
        var period = (repeated > steps.Count / 2 && whole.Count > 1 ? whole.Skip(1) : steps).Where(step => Math.Abs(step) <= cut)
            .DefaultIfEmpty(median).Average();
        period = period > 0 ? period : median;

        var unit = isDate ? "s" : options.TimeUnit?.ToLowerInvariant() ?? UnitOf(columnName, times![0], period);
        var scale = Units.TryGetValue(unit, out var known)
            ? known
            : throw new InputException($"'{unit}' is not a time unit. Use s, ms, us or ns.");
        var measured = 1 / (period * scale);
        var rate = options.RateHz
            ?? (Math.Abs(measured - Math.Round(measured)) < measured * 0.003 ? Math.Round(measured) : Math.Round(measured, 3));
        var kind = isDate ? "date and time" : times![0] * scale > 1e8 ? $"Unix time in {unit}" : $"relative time in {unit}";
        return options.RateHz is { } forced && Math.Abs((forced / measured) - 1) > 0.02
            ? new Timing(0, forced, double.PositiveInfinity, "rate as given, time column ignored")
            : new Timing(scale, rate, Math.Max(0.6 * period, cut - period) * scale, kind);
    }

    /// <summary>A sensor's rate lies between 2 and 2,000 Hz, which is a factor of a thousand, so only one unit can fit.</summary>
    private static string UnitOf(string columnName, double first, double period) =>
        NamedUnit().Match(columnName) is { Success: true } named ? named.Groups[1].Value.ToLowerInvariant().Replace('µ', 'u')
        : Units.FirstOrDefault(unit => first * unit.Value is > 9e8 and < 4e9 && period * unit.Value is > 1e-4 and < 100).Key
            ?? (period <= 1.01 && period != 1 ? "s" : period < 500 ? "ms" : period < 500_000 ? "us" : "ns");

    [GeneratedRegex(@"([0-9]+(?:\.[0-9]+)?)\s*Hz", RegexOptions.IgnoreCase)]
    private static partial Regex StatedRate();

    [GeneratedRegex(@"[\(\[_ ](ms|us|µs|ns|s)[\)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex NamedUnit();
}
