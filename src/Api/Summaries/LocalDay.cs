using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Summaries;

/// <summary>A date in a subject's zone, from its first moment to the next date's. It need not last 24 hours.</summary>
internal readonly record struct LocalDay(DateOnly Date, long StartMs, long EndMs)
{
    public static readonly DateOnly Earliest = new(1971, 1, 1);
    public static readonly DateOnly Latest = new(2199, 12, 31);

    public long LengthMs => EndMs - StartMs;

    public static TimeZoneInfo ZoneOf(Subject subject) => TimeZoneInfo.FindSystemTimeZoneById(subject.TimeZone);

    public static DateOnly DateOf(DateTimeOffset instant, TimeZoneInfo zone) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, zone).DateTime);

    public static DateOnly MondayOf(DateOnly date) => date.AddDays(-(((int)date.DayOfWeek + 6) % 7));

    public static LocalDay[] Between(DateOnly first, DateOnly last, TimeZoneInfo zone)
    {
        var starts = Enumerable.Range(0, last.DayNumber - first.DayNumber + 2).Select(i => StartOf(first.AddDays(i), zone)).ToArray();
        return [.. starts.Skip(1).Select((endMs, i) => new LocalDay(first.AddDays(i), starts[i], endMs))];
    }

    /// <summary>
    /// Some zones skip midnight when the clocks change, and some have it twice; the earliest instant of the date is taken.
    /// </summary>
    public static long StartOf(DateOnly date, TimeZoneInfo zone)
    {
        var midnight = new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero);
        var (before, after) = (zone.GetUtcOffset(midnight.AddDays(-1)), zone.GetUtcOffset(midnight.AddDays(1)));
        var (early, late) = before > after ? (midnight - before, midnight - after) : (midnight - after, midnight - before);
        return (early == late || DateOf(early, zone) >= date ? early : late).ToUnixTimeMilliseconds();
    }
}
