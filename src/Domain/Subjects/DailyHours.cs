namespace BsnCloud.Domain.Subjects;

/// <summary>The hours between two local times of every day. They may span midnight; equal times mean all day.</summary>
public sealed record DailyHours(TimeOnly From, TimeOnly To)
{
    public bool Contain(DateTimeOffset instant, TimeZoneInfo zone) => From == To || TimeOfDay(instant, zone).IsBetween(From, To);

    /// <summary>When the hours that contain <paramref name="instant"/> began; null when they last all day.</summary>
    public DateTimeOffset? StartBefore(DateTimeOffset instant, TimeZoneInfo zone)
    {
        if (From == To)
        {
            return null;
        }

        var start = TimeZoneInfo.ConvertTime(instant, zone).DateTime - (TimeOfDay(instant, zone) - From);
        return new DateTimeOffset(start, zone.GetUtcOffset(start)).ToUniversalTime();
    }

    private static TimeOnly TimeOfDay(DateTimeOffset instant, TimeZoneInfo zone) =>
        TimeOnly.FromTimeSpan(TimeZoneInfo.ConvertTime(instant, zone).TimeOfDay);
}
