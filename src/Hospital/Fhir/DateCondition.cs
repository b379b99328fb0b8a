using System.Globalization;
using System.Text.RegularExpressions;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain;
using BsnCloud.Domain.Time;

namespace BsnCloud.Hospital.Fhir;

/// <summary>One <c>date</c> parameter. Its value stands for the range of its precision, without <paramref name="HighMs"/>.</summary>
internal sealed partial record DateCondition(string Prefix, long LowMs, long HighMs)
{
    /// <summary>Whatever matches ends after this.</summary>
    public long FromMs => Prefix switch { "eq" or "ge" => LowMs, "gt" or "sa" => HighMs, _ => 0 };

    /// <summary>Whatever matches starts before this.</summary>
    public long ToMs => Prefix switch { "eq" or "le" => HighMs, "lt" or "eb" => LowMs, _ => long.MaxValue };

    /// <param name="zone">For a value without an offset.</param>
    public static DateCondition Parse(string text, TimeZoneInfo zone)
    {
        var match = Form().Match(text.Replace(' ', '+'));
        var (prefix, date, clock) =
            (match.Groups["prefix"].Value is { Length: > 0 } given ? given : "eq", match.Groups["date"].Value, match.Groups["time"].Value);
        if (!match.Success || !DateOnly.TryParseExact($"{date}-01-01"[..10], "O", CultureInfo.InvariantCulture,
            DateTimeStyles.None, out var first)
            || first.Year is < 2 or > 9997 || (clock.Length > 0 && date.Length < 10))
        {
            throw Malformed();
        }

        if (clock.Length == 0)
        {
            var next = date.Length switch { 4 => first.AddYears(1), 7 => first.AddMonths(1), _ => first.AddDays(1) };
            return new(prefix, LocalDay.StartOf(first, zone), LocalDay.StartOf(next, zone));
        }

        var offset = match.Groups["offset"].Value;
        var time = Instant.TryParse($"{date}T{clock}{offset}", out var parsed) ? parsed : throw Malformed();
        var lowMs = (offset.Length > 0 ? time : time - zone.GetUtcOffset(time.DateTime)).ToUnixTimeMilliseconds();
        return new(prefix, lowMs, lowMs + clock.Length switch { 5 => 60_000, 8 => 1000, 10 => 100, 11 => 10, _ => 1 });
    }

    public bool Matches(long startMs, long endMs) => Prefix switch
    {
        "eq" => startMs >= LowMs && endMs <= HighMs,
        "ne" => startMs < LowMs || endMs > HighMs,
        "gt" => endMs > HighMs,
        "lt" => startMs < LowMs,
        "ge" => endMs > HighMs || startMs >= LowMs,
        "le" => startMs < LowMs || endMs <= HighMs,
        "sa" => startMs >= HighMs,
        _ => endMs <= LowMs,
    };

    private static InputException Malformed() =>
        new("'date' must be one date or time such as ge2026-03-01 or lt2026-03-01T08:00:00Z, with any prefix but ap.");

    [GeneratedRegex(
        @"^(?<prefix>eq|ne|gt|lt|ge|le|sa|eb)?(?<date>\d{4}(-\d\d){0,2})"
        + @"(T(?<time>\d\d:\d\d(:\d\d(\.\d{1,7})?)?)(?<offset>Z|[+-]\d\d:\d\d)?)?\z")]
    private static partial Regex Form();
}
