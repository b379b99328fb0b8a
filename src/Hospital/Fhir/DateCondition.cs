using System.Globalization;
using System.Text.RegularExpressions;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain;
using BsnCloud.Domain.Time;

namespace BsnCloud.Hospital.Fhir;

/// <summary>One <c>date</c> parameter.</summary>
/// <param name="Value">The range that the value stands for by its precision: all of June for <c>2026-06</c>.</param>
internal sealed partial record DateCondition(string Prefix, MeasuredRange Value)
{
    // A year, and a zone's offset, must fit into the calendar on both sides.
    private const int EarliestYear = 2;
    private const int LatestYear = 9997;

    /// <summary>Whatever matches ends after this.</summary>
    public MeasuredTime From => Prefix switch
    {
        "eq" or "ge" => Value.From,
        "gt" or "sa" => Value.To,
        _ => MeasuredTime.Zero,
    };

    /// <summary>Whatever matches starts before this.</summary>
    public MeasuredTime To => Prefix switch
    {
        "eq" or "le" => Value.To,
        "lt" or "eb" => Value.From,
        _ => MeasuredTime.MaxValue,
    };

    public static DateCondition StartsBefore(MeasuredTime time) => new("lt", new MeasuredRange(time, time));

    /// <param name="zone">For a value without an offset.</param>
    public static DateCondition Parse(string text, TimeZoneInfo zone)
    {
        // The plus of an offset that nobody escaped arrives as a space.
        var match = Form().Match(text.Replace(' ', '+'));
        if (!match.Success)
        {
            throw Malformed();
        }

        var parts = match.Groups;
        var prefix = parts["prefix"].Success ? parts["prefix"].Value : "eq";
        var first = FirstDateIn(parts);
        var value = parts["time"].Success ? RangeOfTime(parts, zone) : RangeOfDate(parts, first, zone);
        return new DateCondition(prefix, value);
    }

    /// <summary>By the rules of FHIR's search for a target that is a range.</summary>
    public bool Matches(MeasuredRange target)
    {
        var reachesBelow = target.From < Value.From;
        var reachesAbove = target.To > Value.To;
        var isWithin = !reachesBelow && !reachesAbove;
        return Prefix switch
        {
            "eq" => isWithin,
            "ne" => !isWithin,
            "gt" => reachesAbove,
            "lt" => reachesBelow,
            "ge" => reachesAbove || isWithin,
            "le" => reachesBelow || isWithin,
            "sa" => target.From >= Value.To,
            _ => target.To <= Value.From,
        };
    }

    private static DateOnly FirstDateIn(GroupCollection parts)
    {
        var month = parts["month"].Success ? parts["month"].Value : "01";
        var day = parts["day"].Success ? parts["day"].Value : "01";
        var text = $"{parts["year"].Value}-{month}-{day}";
        var isDate = DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var first);
        if (!isDate || first.Year is < EarliestYear or > LatestYear)
        {
            throw Malformed();
        }

        return first;
    }

    private static MeasuredRange RangeOfDate(GroupCollection parts, DateOnly first, TimeZoneInfo zone)
    {
        var next = first.AddYears(1);
        if (parts["day"].Success)
        {
            next = first.AddDays(1);
        }
        else if (parts["month"].Success)
        {
            next = first.AddMonths(1);
        }

        return new MeasuredRange(LocalDay.StartOf(first, zone), LocalDay.StartOf(next, zone));
    }

    private static MeasuredRange RangeOfTime(GroupCollection parts, TimeZoneInfo zone)
    {
        var text = $"{parts["date"].Value}T{parts["time"].Value}{parts["offset"].Value}";
        if (!parts["day"].Success || !Instant.TryParse(text, out var time))
        {
            throw Malformed();
        }

        if (!parts["offset"].Success)
        {
            time -= zone.GetUtcOffset(time.DateTime);
        }

        var from = MeasuredTime.From(time);
        return new MeasuredRange(from, from + PrecisionOf(parts));
    }

    private static TimeSpan PrecisionOf(GroupCollection parts)
    {
        if (!parts["second"].Success)
        {
            return TimeSpan.FromMinutes(1);
        }

        return parts["decimals"].Length switch
        {
            0 => TimeSpan.FromSeconds(1),
            1 => TimeSpan.FromMilliseconds(100),
            2 => TimeSpan.FromMilliseconds(10),
            _ => TimeSpan.FromMilliseconds(1),
        };
    }

    private static InputException Malformed() =>
        new("'date' must be one date or time such as ge2026-03-01 or lt2026-03-01T08:00:00Z, with any prefix but ap.");

    [GeneratedRegex(
        @"^(?<prefix>eq|ne|gt|lt|ge|le|sa|eb)?"
        + @"(?<date>(?<year>\d{4})(-(?<month>\d\d)(-(?<day>\d\d))?)?)"
        + @"(T(?<time>\d\d:\d\d(:(?<second>\d\d)(\.(?<decimals>\d{1,7}))?)?)(?<offset>Z|[+-]\d\d:\d\d)?)?\z")]
    private static partial Regex Form();
}
