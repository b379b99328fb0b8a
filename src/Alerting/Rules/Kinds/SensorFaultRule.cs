using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>A sensor's signal or clock is wrong. One alert for each sensor tells of its worst fault.</summary>
internal sealed class SensorFaultRule : AlertRule
{
    public override string Kind => AlertKind.SensorFault;

    public override bool IsTechnical => true;

    public override bool EndsByItself => true;

    /// <summary>A notice that somebody has acknowledged must not swallow a fault that hides falls.</summary>
    public override bool IsNewWithEachOnset => true;

    /// <summary>Nothing says since when, so it is told again each day.</summary>
    public static Condition Unreadable(PersonFacts person, ReceivedTime now)
    {
        const string cause = "What the service has stored of this person cannot be read, so it is not sure that falls are seen. "
            + "Check on them, and tell your administrator.";
        return person.Condition(AlertKind.SensorFault, now.AsMeasured().FloorTo(TimeSpan.FromDays(1)), AlertPriority.Medium, cause);
    }

    public override string HighestPriority(Condition? condition) =>
        condition?.Priority == AlertPriority.Low ? AlertPriority.Medium : AlertPriority.High;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        if (!person.IsReadable || person.Subject.HasLostSettings())
        {
            yield return Unreadable(person, now);
        }

        foreach (var node in person.Status.Nodes)
        {
            if (node.Faults.Count == 0)
            {
                continue;
            }

            var worst = node.Faults.OrderByDescending(fault => fault.HidesFalls).ThenBy(fault => fault.Since).First();
            var priority = worst.HidesFalls ? AlertPriority.Medium : AlertPriority.Low;
            yield return person.Condition(Kind, person.AfterPause(worst.Since), priority, worst.Cause) with { Node = node.Node };
        }
    }
}
