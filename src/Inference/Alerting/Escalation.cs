using BsnCloud.Domain.Alerts;

namespace BsnCloud.Inference.Alerting;

/// <summary>An alert that nobody acknowledges rises a level at a time, a few times, and is never raised again.</summary>
internal static class Escalation
{
    private const int HighestLevel = 3;

    public static void Apply(Alert alert, TimeSpan highInterval, DateTimeOffset now)
    {
        var interval = highInterval * (alert.Kind is AlertKind.Fall or AlertKind.LongLie ? 1 : alert.Kind is AlertKind.BedExit ? 2
            : alert.Kind is AlertKind.LowBattery ? 30 : 10);
        var level = (int)Math.Min(HighestLevel, (now - alert.RaisedAt) / interval);
        if (alert.State == AlertState.Open && level > alert.EscalationLevel)
        {
            alert.EscalationLevel = level;
            alert.Priority = alert.Priority == AlertPriority.Low || alert.Kind == AlertKind.LowBattery ? AlertPriority.Medium
                : level >= 2 ? AlertPriority.High
                : alert.Priority;
        }
    }
}
