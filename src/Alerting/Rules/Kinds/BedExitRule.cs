using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>The person has risen after lying, within the hours that were chosen for them.</summary>
internal sealed class BedExitRule : AlertRule
{
    private static readonly TimeSpan NewsFor = TimeSpan.FromMinutes(10);

    public override string Kind => AlertKind.BedExit;

    public override bool IsTechnical => false;

    public override bool EndsByItself => false;

    public override int EscalationPatience => 2;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        if (person.Settings.BedExit is not { } hours || person.Status.Care.Bed.RoseAt is not { } roseAt)
        {
            yield break;
        }

        var isNews = now.AsMeasured() - roseAt < NewsFor;
        var wasWatched = person.AfterPause(roseAt) == roseAt;
        if (isNews && wasWatched && hours.Contain(roseAt.ToDateTimeOffset(), person.Zone))
        {
            var condition = person.Condition(Kind, roseAt, AlertPriority.Medium, "Getting up after lying.");
            yield return condition with { IsLate = Alert.IsLate(roseAt, now) };
        }
    }
}
