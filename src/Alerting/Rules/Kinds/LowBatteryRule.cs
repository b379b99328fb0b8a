using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>A sensor's battery is below the person's limit.</summary>
internal sealed class LowBatteryRule : AlertRule
{
    public override string Kind => AlertKind.LowBattery;

    public override bool IsTechnical => true;

    public override bool EndsByItself => true;

    public override int EscalationPatience => 30;

    public override string HighestPriority(Condition? condition) => AlertPriority.Medium;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        foreach (var node in person.Status.Nodes)
        {
            if (node.LowSince is { } since)
            {
                var cause = $"The battery of the sensor '{node.Node}' is down to {InWords.Battery(node.Battery)}.";
                yield return person.Condition(Kind, since, AlertPriority.Low, cause) with { Node = node.Node };
            }
        }
    }
}
