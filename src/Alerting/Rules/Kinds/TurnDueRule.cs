using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>A turn is due soon, and then overdue. Both are one alert.</summary>
internal sealed class TurnDueRule : AlertRule
{
    private const double LongestWarningMinutes = 15;

    public override string Kind => AlertKind.TurnDue;

    public override bool IsTechnical => false;

    public override bool EndsByItself => true;

    public override bool FollowsItsCause => true;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        if (person.Settings.TurnEveryMinutes is not { } everyMinutes
            || TurnSchedule.NextTurnAt(person.Settings, person.Status.Care) is not { } next)
        {
            yield break;
        }

        var dueAt = MeasuredTime.From(next);
        var warning = TimeSpan.FromMinutes(Math.Min(LongestWarningMinutes, everyMinutes / 4));
        if (now.AsMeasured() >= dueAt)
        {
            var cause = $"A turn is overdue: the same position for more than {InWords.Minutes(everyMinutes)}.";
            yield return person.Condition(Kind, dueAt, AlertPriority.Medium, cause);
        }
        else if (now.AsMeasured() >= dueAt - warning)
        {
            yield return person.Condition(Kind, dueAt, AlertPriority.Low, "A turn is due soon.");
        }
    }
}
