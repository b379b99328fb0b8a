using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules;

/// <summary>
/// One kind of alert: when it holds, and how it behaves. <see cref="AlertRules"/> finds every class that derives from this.
/// A rule keeps no state and does no I/O, so a restart changes nothing.
/// </summary>
internal abstract class AlertRule
{
    /// <summary>Its name in the API.</summary>
    public abstract string Kind { get; }

    /// <summary>Whether the alert is about the equipment and not the person.</summary>
    public abstract bool IsTechnical { get; }

    /// <summary>Whether the alert ends when its condition does. Otherwise it waits for a person.</summary>
    public abstract bool EndsByItself { get; }

    /// <summary>Whether a standing alert takes on the cause and priority of its condition when the cause changes.</summary>
    public virtual bool FollowsItsCause => false;

    public virtual bool HoldsDuringAPause => false;

    /// <summary>How many times longer than a fall it may go unanswered before each escalation.</summary>
    public virtual int EscalationPatience => 10;

    /// <summary>Whether a condition with another start is another alert, and ends the one before.</summary>
    public virtual bool IsNewWithEachOnset => false;

    /// <param name="condition">Null for an event, and for an alert whose condition has passed.</param>
    public virtual string HighestPriority(Condition? condition) => AlertPriority.High;

    /// <summary>What holds for one admitted person at this moment.</summary>
    public abstract IEnumerable<Condition> Conditions(PersonFacts person, ReceivedTime now);
}
