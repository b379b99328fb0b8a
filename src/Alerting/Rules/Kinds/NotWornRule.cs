using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>All of the person's sensors have been taken off, or one that finds falls has.</summary>
internal sealed class NotWornRule : AlertRule
{
    private const string AllTakenOff =
        "The sensors lie perfectly still, without even breathing. They seem to have been taken off: check on the person.";

    public override string Kind => AlertKind.NotWorn;

    public override bool IsTechnical => true;

    public override bool EndsByItself => true;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        var allowed = TimeSpan.FromMinutes(person.Settings.NotWornMinutes);
        if (person.Status.Posture == Posture.NotWorn)
        {
            var since = person.AfterPause(person.Status.Since);
            if (person.HasLasted(since, allowed))
            {
                yield return person.Condition(Kind, since, AlertPriority.Medium, AllTakenOff);
            }

            yield break;
        }

        foreach (var node in person.Status.Nodes)
        {
            if (node.UnwornSince is not { } unwornSince || NodeSilentRule.IsSilent(person, node) || !person.IsOnTrunk(node.Node))
            {
                continue;
            }

            var since = person.AfterPause(unwornSince);
            if (person.HasLasted(since, allowed))
            {
                var cause = $"The sensor '{node.Node}' lies perfectly still, and seems to have been taken off. It cannot see a fall.";
                yield return person.Condition(Kind, since, AlertPriority.Medium, cause) with { Node = node.Node };
            }
        }
    }
}
