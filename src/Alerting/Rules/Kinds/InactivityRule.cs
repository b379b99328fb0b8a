using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>No walking and no change of posture for too long, within the hours that were chosen.</summary>
internal sealed class InactivityRule : AlertRule
{
    public override string Kind => AlertKind.Inactivity;

    public override bool IsTechnical => false;

    public override bool EndsByItself => true;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        if (person.Settings.InactivityMinutes is not { } minutes || person.Status.Care.Stillness.Since is not { } stillSince)
        {
            yield break;
        }

        var hours = person.Settings.InactivityHours;
        var isOutsideHours = hours is not null && !hours.Contain(now.ToDateTimeOffset(), person.Zone);
        if (isOutsideHours || person.Status.Posture == Posture.NotWorn)
        {
            yield break;
        }

        // Stillness before the hours began, such as a night's sleep, does not count.
        var since = person.AfterPause(stillSince);
        if (hours?.StartBefore(now.ToDateTimeOffset(), person.Zone) is { } hoursBegan)
        {
            since = MeasuredTime.Max(since, MeasuredTime.From(hoursBegan));
        }

        if (person.HasLasted(since, TimeSpan.FromMinutes(minutes)))
        {
            var cause = $"No walking and no change of posture for {InWords.Minutes(minutes)}.";
            yield return person.Condition(Kind, since, AlertPriority.Medium, cause);
        }
    }
}
