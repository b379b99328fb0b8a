using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules.Kinds;

/// <summary>
/// A fall is an event and no condition: the decoder reports it straight to the life cycle, so that it waits for no sweep.
/// </summary>
internal sealed class FallRule : AlertRule
{
    public override string Kind => AlertKind.Fall;

    public override bool IsTechnical => false;

    public override bool EndsByItself => false;

    public override int EscalationPatience => 1;

    public override IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now) => [];
}
