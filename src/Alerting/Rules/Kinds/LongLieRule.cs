using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>Unless the person was seen to get up after a fall, they count as down: silence after a fall is no comfort.</summary>
internal sealed class LongLieRule : AlertRule
{
    private static readonly TimeSpan NewsFor = TimeSpan.FromHours(12);

    /// <summary>The rest of a backlog may yet show the person getting up.</summary>
    private static readonly TimeSpan WaitAfterLateFall = TimeSpan.FromMinutes(1);

    /// <summary>The steps that led to the fall can be decided a little after it.</summary>
    private static readonly TimeSpan WalkCountsAfter = TimeSpan.FromSeconds(10);

    public override string Kind => AlertKind.LongLie;

    public override bool IsTechnical => false;

    public override bool EndsByItself => false;

    public override bool HoldsDuringAPause => true;

    public override int EscalationPatience => 1;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        foreach (var fall in person.Unresolved.Where(alert => alert.Kind == AlertKind.Fall))
        {
            var fellAt = MeasuredTime.From(fall.At);
            var isUp = fall.GotUpAt is not null || person.Status.Care.Stillness.WalkedAt > fellAt + WalkCountsAfter;
            var awaitsBacklog = fall.Late && now - ReceivedTime.From(fall.RaisedAt) < WaitAfterLateFall;
            if (isUp || awaitsBacklog)
            {
                continue;
            }

            var downFor = now.AsMeasured() - fellAt;
            var minutes = person.Settings.LongLieMinutes;
            if (downFor >= TimeSpan.FromMinutes(minutes) && downFor <= NewsFor)
            {
                yield return person.Condition(
                    Kind, fellAt, AlertPriority.High, $"Not seen to get up {InWords.Minutes(minutes)} after a fall.");
            }
        }
    }
}
