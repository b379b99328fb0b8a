using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>Nothing has been measured for too long. <see cref="GatewayOutages"/> may tell of several such people in one notice.</summary>
internal sealed class NoDataRule : AlertRule
{
    public override string Kind => AlertKind.NoData;

    public override bool IsTechnical => true;

    public override bool EndsByItself => true;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        if (!person.IsReadable)
        {
            yield break;
        }

        // Only newer signal ends the alert: a worker that is behind does not.
        var since = person.AfterPause(person.Status.MeasuredAt);
        var isTold = person.Unresolved.Any(alert => alert.Kind == Kind && MeasuredTime.From(alert.At) == since);
        if (person.HasNoData(now) || (isTold && (person with { KnownUntil = null }).HasNoData(now)))
        {
            yield return person.Condition(Kind, since, AlertPriority.Medium, $"No data, so falls are not seen. {LikelyCause(person)}");
        }
    }

    private static string LikelyCause(PersonFacts person)
    {
        if (person.Status.Nodes.FirstOrDefault(node => node.LowSince is not null) is { } low)
        {
            return $"The battery of the sensor '{low.Node}' was down to {InWords.Battery(low.Battery)}, and is probably empty.";
        }

        return "The sensors are off or out of range, or their gateway is offline.";
    }
}
