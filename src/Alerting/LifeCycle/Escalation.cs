using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>An alert that nobody acknowledges rises a level at a time, a few times, and is never raised again.</summary>
/// <param name="FallInterval">How long a fall may go unacknowledged before each level.</param>
internal sealed record Escalation(TimeSpan FallInterval)
{
    private const int HighestLevel = 3;
    private const int UrgentFromLevel = 2;

    public static string PriorityAt(int level, string priority, string highest)
    {
        if (priority == AlertPriority.Low)
        {
            return AlertPriority.Medium;
        }

        return level >= UrgentFromLevel ? highest : priority;
    }

    public int LevelAfter(TimeSpan unanswered, AlertRule rule)
    {
        var interval = FallInterval * rule.EscalationPatience;
        return (int)Math.Min(HighestLevel, unanswered / interval);
    }
}
