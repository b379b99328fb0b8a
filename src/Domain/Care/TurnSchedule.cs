using BsnCloud.Domain.Subjects;

namespace BsnCloud.Domain.Care;

public static class TurnSchedule
{
    /// <summary>
    /// When the next turn is due; null when turning is off or the person is on their feet. A turn that does not count yet
    /// moves the time at once, and moves it back if the person rolls back.
    /// </summary>
    public static DateTimeOffset? NextTurnAt(MonitoringSettings settings, CareFacts facts)
    {
        if (settings.TurnEveryMinutes is not { } minutes)
        {
            return null;
        }

        var lastTurn = facts.Turning.LeftAt ?? facts.Turning.Since;
        return lastTurn?.ToDateTimeOffset().AddMinutes(minutes);
    }
}
