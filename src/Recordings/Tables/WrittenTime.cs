using System.Globalization;
using System.Text.RegularExpressions;

namespace BsnCloud.Recordings;

/// <summary>A date and time, or a time of day, in any of the ways that people and programs write one.</summary>
internal static partial class WrittenTime
{
    private const string Date = "(?<date1>[0-9]{1,4})[-/.](?<date2>[0-9]{1,2})[-/.](?<date3>[0-9]{1,4})";
    private const string ClockAfterDate = "[T_, ]+(?<hour>[0-9]{1,2})[:.](?<minute>[0-9]{2})[:.]";
    private const string ClockAlone = "((?<hour>[0-9]{1,2}):)?(?<minute>[0-9]{1,2}):";
    private const string Seconds = "(?<second>[0-9]{2})([.,:](?<fraction>[0-9]{1,12}))?";
    private const string HalfOfDay = @"((?<half>[AP])\.?M\.?)?";
    private const string Zone = "(Z|UTC|(?<zoneSign>[-+])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?";

    /// <summary>The date of a time of day. Any would do, because only differences matter.</summary>
    private static readonly DateTime AnyDate = new(2000, 1, 1);

    public static bool TryRead(string text, bool dayFirst, out double seconds)
    {
        seconds = 0;
        var match = DateAndTime().Match(text);
        if (!match.Success || DateOf(match, dayFirst) is not { } date)
        {
            return false;
        }

        // 24:00 is a midnight, and a 60th second is a leap second.
        var minute = Number(match, "minute");
        var second = Number(match, "second");
        if (Number(match, "hour") > 24 || minute > 59 || second > 60)
        {
            return false;
        }

        var utcMinutes = (HourOf(match) * 60) + minute - ZoneMinutesOf(match);
        var fraction = double.Parse($"0.{match.Groups["fraction"].Value}0", CultureInfo.InvariantCulture);
        seconds = (date - DateTime.UnixEpoch).TotalSeconds + (utcMinutes * 60) + second + fraction;
        return true;
    }

    /// <summary>Null for a date that the calendar does not have.</summary>
    private static DateTime? DateOf(Match match, bool dayFirst)
    {
        if (!match.Groups["date1"].Success)
        {
            return AnyDate;
        }

        var first = Number(match, "date1");
        var middle = Number(match, "date2");
        var last = Number(match, "date3");
        var isYearFirst = match.Groups["date1"].Length == 4;
        if (isYearFirst)
        {
            return InCalendar(year: first, month: middle, day: last);
        }

        var year = last < 100 ? 2000 + last : last;
        return dayFirst ? InCalendar(year, month: middle, day: first) : InCalendar(year, month: first, day: middle);
    }

    private static DateTime? InCalendar(int year, int month, int day)
    {
        if (year < 1 || month is < 1 or > 12)
        {
            return null;
        }

        return day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;
    }

    private static int HourOf(Match match)
    {
        var hour = Number(match, "hour");
        return match.Groups["half"].Value.ToUpperInvariant() switch
        {
            "A" => hour % 12,
            "P" => (hour % 12) + 12,
            _ => hour,
        };
    }

    private static int ZoneMinutesOf(Match match)
    {
        var minutes = (Number(match, "zoneHour") * 60) + Number(match, "zoneMinute");
        return match.Groups["zoneSign"].Value == "-" ? -minutes : minutes;
    }

    /// <summary>Zero for a part that was left out.</summary>
    private static int Number(Match match, string part)
    {
        var group = match.Groups[part];
        return group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        $@"^({Date}{ClockAfterDate}|{ClockAlone}){Seconds}\s*{HalfOfDay}\s*{Zone}$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex DateAndTime();
}
