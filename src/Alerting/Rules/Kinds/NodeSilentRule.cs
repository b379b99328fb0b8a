using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>One sensor has gone silent while the person's others went on.</summary>
internal sealed class NodeSilentRule : AlertRule
{
    public override string Kind => AlertKind.NodeSilent;

    public override bool IsTechnical => true;

    public override bool EndsByItself => true;

    public static bool IsSilent(PersonFacts person, NodeStatus node) =>
        person.HasLasted(person.AfterPause(node.MeasuredAt), person.AllowedSilence);

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        foreach (var node in person.Status.Nodes)
        {
            if (!IsSilent(person, node))
            {
                continue;
            }

            // Falls are found from the trunk.
            var priority = person.IsOnTrunk(node.Node) ? AlertPriority.Medium : AlertPriority.Low;
            var why = node.LowSince is null
                ? "It is off or out of range."
                : $"Its battery was down to {InWords.Battery(node.Battery)}, and is probably empty.";
            var cause = $"The sensor '{node.Node}' has gone silent. {why}";
            yield return person.Condition(Kind, person.AfterPause(node.MeasuredAt), priority, cause) with { Node = node.Node };
        }
    }
}
