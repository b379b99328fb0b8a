using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>The person has risen after lying, within the hours that were chosen for them.</summary>
internal sealed class BedExitRule : AlertRule
{
    /// <summary>A rise needs half a minute of lying before it, so two that are nearer are one.</summary>
    public static readonly TimeSpan SameRiseWithin = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan NewsFor = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LateNewsFor = TimeSpan.FromHours(12);

    public override string Kind => AlertKind.BedExit;

    public override bool IsTechnical => false;

    public override bool EndsByItself => false;

    public override int EscalationPatience => 2;

    /// <summary>For a rise that late frames show. Nobody has had the chance to hear of it, so it is news for longer.</summary>
    public static Condition? OfLateRise(Subject subject, MeasuredTime roseAt, ReceivedTime now)
    {
        var person = new PersonFacts(subject, SubjectStatus.Unreadable(subject.Key), []);
        var isNews = person.IsWatched(now) && now.AsMeasured() - roseAt < LateNewsFor;
        return isNews ? OfRise(person, roseAt, now) : null;
    }

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        if (person.Status.Care.Bed.RoseAt is not { } roseAt || now.AsMeasured() - roseAt >= NewsFor)
        {
            yield break;
        }

        if (OfRise(person, roseAt, now) is { } condition)
        {
            yield return condition;
        }
    }

    private static Condition? OfRise(PersonFacts person, MeasuredTime roseAt, ReceivedTime now)
    {
        var wasWatched = person.AfterPause(roseAt) == roseAt;
        if (!wasWatched || person.Settings.BedExit?.Contain(roseAt.ToDateTimeOffset(), person.Zone) != true)
        {
            return null;
        }

        var condition = person.Condition(AlertKind.BedExit, roseAt, AlertPriority.Medium, "Getting up after lying.");
        return condition with { IsLate = Alert.IsLate(roseAt, now) };
    }
}
