using BsnCloud.Domain.Subjects;

namespace BsnCloud.Domain.Care;

public static class TurnSchedule
{
    /// <summary>
    /// When the next turn is due; null when turning is off or the person is on their feet. A turn that does not count yet
    /// moves the time at once, and moves it back if the person rolls back.
    /// </summary>
    public static DateTimeOffset? NextTurnAt(MonitoringSettings settings, CareFacts facts) =>
        settings.TurnEveryMinutes is { } minutes && (facts.Turning.LeftAtMs ?? facts.Turning.SinceMs) is { } sinceMs
            ? DateTimeOffset.FromUnixTimeMilliseconds(sinceMs).AddMinutes(minutes)
            : null;
}
