using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>A sensor's signal or clock is wrong. One alert for each sensor tells of its worst fault.</summary>
internal sealed class SensorFaultRule : AlertRule
{
    public override string Kind => AlertKind.SensorFault;

    public override bool IsTechnical => true;

    public override bool EndsByItself => true;

    public override bool FollowsItsCause => true;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        foreach (var node in person.Status.Nodes)
        {
            var worst = node.Faults.OrderByDescending(fault => fault.HidesFalls).ThenBy(fault => fault.Since).FirstOrDefault();
            if (worst is not null)
            {
                var priority = worst.HidesFalls ? AlertPriority.Medium : AlertPriority.Low;
                yield return person.Condition(Kind, person.AfterPause(worst.Since), priority, worst.Cause) with { Node = node.Node };
            }
        }
    }
}
