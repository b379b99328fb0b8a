using System.Text.RegularExpressions;
using BsnCloud.Domain;

namespace BsnCloud.Recordings;

/// <summary>The unit of a column of numeric stamps.</summary>
internal sealed partial record TimeUnit(string Name, double InSeconds)
{
    public static readonly TimeUnit Seconds = new("s", 1);

    private static readonly TimeUnit Milliseconds = new("ms", 1e-3);
    private static readonly TimeUnit Microseconds = new("us", 1e-6);
    private static readonly TimeUnit Nanoseconds = new("ns", 1e-9);
    private static readonly TimeUnit[] Known = [Seconds, Milliseconds, Microseconds, Nanoseconds];

    /// <param name="first">The first stamp.</param>
    /// <param name="period">The usual step between stamps.</param>
    public static TimeUnit Detect(string columnName, double first, double period, string? given)
    {
        if (given is not null)
        {
            return Parse(given.ToLowerInvariant());
        }

        var named = UnitAtEnd().Match(columnName);
        if (named.Success)
        {
            return Parse(named.Groups[1].Value.ToLowerInvariant().Replace('µ', 'u'));
        }

        return Known.FirstOrDefault(unit => unit.MakesUnixTime(first, period)) ?? ByPeriod(period);
    }

    private static TimeUnit Parse(string name) =>
        Known.FirstOrDefault(unit => unit.Name == name) ?? throw new InputException($"'{name}' is not a time unit. Use s, ms, us or ns.");

    /// <summary>A sensor's rate lies between 2 and 2,000 Hz, which is a factor of a thousand, so only one unit can fit.</summary>
    private static TimeUnit ByPeriod(double period) => period switch
    {
        // A step of exactly one is a counter of milliseconds.
        1 => Milliseconds,
        <= 1.01 => Seconds,
        < 500 => Milliseconds,
        < 500_000 => Microseconds,
        _ => Nanoseconds,
    };

    private bool MakesUnixTime(double first, double period)
    {
        var isFrom1998To2096 = first * InSeconds is > 9e8 and < 4e9;
        var isBelievablePeriod = period * InSeconds is > 1e-4 and < 100;
        return isFrom1998To2096 && isBelievablePeriod;
    }

    [GeneratedRegex(@"[\(\[_ ](ms|us|µs|ns|s)[\)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitAtEnd();
}
