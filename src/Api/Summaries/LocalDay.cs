using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Summaries;

/// <summary>A date in a subject's zone, from its first moment to the next date's. It need not last 24 hours.</summary>
public readonly record struct LocalDay(DateOnly Date, MeasuredTime Start, MeasuredTime End)
{
    internal const int DaysAWeek = 7;

    internal static readonly DateOnly Earliest = new(1971, 1, 1);
    internal static readonly DateOnly Latest = new(2199, 12, 31);

    public MeasuredRange Range => new(Start, End);

    public static TimeZoneInfo ZoneOf(Subject subject) => TimeZoneInfo.FindSystemTimeZoneById(subject.TimeZone);

    public static DateOnly DateOf(DateTimeOffset instant, TimeZoneInfo zone) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, zone).DateTime);

    /// <summary>The days from <paramref name="first"/> to <paramref name="last"/>, with both.</summary>
    public static LocalDay[] Between(DateOnly first, DateOnly last, TimeZoneInfo zone)
    {
        var days = new LocalDay[last.DayNumber - first.DayNumber + 1];
        var start = StartOf(first, zone);
        for (var i = 0; i < days.Length; i++)
        {
            var date = first.AddDays(i);
            var end = StartOf(date.AddDays(1), zone);
            days[i] = new LocalDay(date, start, end);
            start = end;
        }

        return days;
    }

    /// <summary>
    /// Some zones skip midnight when the clocks change, and some have it twice; the earliest instant of the date is taken.
    /// </summary>
    public static MeasuredTime StartOf(DateOnly date, TimeZoneInfo zone)
    {
        var utcMidnight = new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero);
        var byOffsetBefore = utcMidnight - zone.GetUtcOffset(utcMidnight.AddDays(-1));
        var byOffsetAfter = utcMidnight - zone.GetUtcOffset(utcMidnight.AddDays(1));
        var early = MeasuredTime.Min(MeasuredTime.From(byOffsetBefore), MeasuredTime.From(byOffsetAfter));
        var late = MeasuredTime.Max(MeasuredTime.From(byOffsetBefore), MeasuredTime.From(byOffsetAfter));
        if (early == late)
        {
            return early;
        }

        var dateHasBegun = DateOf(early.ToDateTimeOffset(), zone) >= date;
        return dateHasBegun ? early : late;
    }

    /// <param name="days">Days that follow one another.</param>
    internal static MeasuredRange RangeOf(LocalDay[] days) => new(days[0].Start, days[^1].End);

    internal static DateOnly MondayOf(DateOnly date)
    {
        var daysSinceMonday = (date.DayOfWeek - DayOfWeek.Monday + DaysAWeek) % DaysAWeek;
        return date.AddDays(-daysSinceMonday);
    }
}
