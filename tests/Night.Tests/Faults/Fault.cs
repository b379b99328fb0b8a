using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults;

/// <summary>What the service owes a person while a fault lasts.</summary>
internal enum Duty
{
    /// <summary>To go on finding falls.</summary>
    Protect,

    /// <summary>To find each fall, or else tell that it would not.</summary>
    ProtectOrTell,

    /// <summary>No fall can be found, and it must tell so.</summary>
    Tell,
}

/// <summary>What a fault is made from.</summary>
/// <param name="Resident">Whom it strikes. An outage strikes their gateway, or everybody.</param>
/// <param name="Moment">The impact of their fall, or a moment like it when they do not fall.</param>
internal sealed record Setting(SimulatedWard Ward, Resident Resident, ReceivedTime Moment, Chance Chance)
{
    /// <summary>From well before the moment, or from within it, until the longest allowed lag after it is over.</summary>
    public Period Lasting()
    {
        var lead = Chance.Of(0.3) ? Chance.Seconds(-1, 3) : Chance.Seconds(3, 70);
        return new Period(Moment - lead, Moment + Chance.Seconds(80, 95));
    }

    /// <summary>Mostly over the moment, and otherwise just before or after it.</summary>
    public Period Around(TimeSpan length)
    {
        var lead = Chance.Seconds(-4, Math.Min(70, length.TotalSeconds + 4));
        return Period.Of(Moment - lead, length);
    }
}

/// <summary>One thing that goes wrong for a while: what it does, and what the service may and must say about it.</summary>
internal abstract class Fault(Setting setting, Period period)
{
    public string Kind => GetType().Name;

    public Period Period => period;

    public Resident Resident => setting.Resident;

    /// <summary>What was drawn for it.</summary>
    public virtual string Values => "";

    public virtual IReadOnlyList<Resident> People => [Resident];

    public virtual Duty Duty => Duty.Protect;

    /// <summary>Whether a <c>sensor_fault</c> is owed even if falls are still found.</summary>
    public virtual bool MustBeNamed => false;

    /// <summary>Whether it keeps frames from the decoder until it ends, so that their falls alert then.</summary>
    public virtual bool Delays => false;

    protected Chance Chance => setting.Chance;

    /// <summary>When <see cref="Duty"/> holds for one of its people.</summary>
    public virtual Period DutyPeriodOf(Resident resident) => Period;

    /// <summary>Whether a technical alert about one of its people names a true cause.</summary>
    public virtual bool Explains(Alert alert) => false;

    /// <summary>Whether the alert tells of what keeps the person unprotected, and so must not end before the fault does.</summary>
    public virtual bool IsToldBy(Alert alert) => Explains(alert);

    /// <summary>Whether it may cost the alert of a fall. The person must then be told.</summary>
    public virtual bool MayHide(Period fall) => Duty != Duty.Protect && !Delays && DutyPeriodOf(Resident).Overlaps(fall);

    /// <summary>What it needs its person to do; null for anything.</summary>
    public virtual string? ActivityAt(ReceivedTime time) => null;

    /// <summary>Sees each packet of its people that overlaps its period.</summary>
    public virtual IEnumerable<Packet> Alter(Packet packet) => [packet];

    /// <summary>Runs before each step of its round.</summary>
    public virtual void Act(Pipeline service, ReceivedTime now)
    {
    }

    /// <summary>What it alone demands, judged when its round is over.</summary>
    public virtual IEnumerable<string> Complaints(Round round, IReadOnlyList<Alert> alerts) => [];

    public override string ToString() => $"{Kind} {Period} on {string.Join(' ', People)} {Values}";

    protected static bool Says(Alert alert, string kind, params string[] anyOfWords) =>
        alert.Kind == kind && anyOfWords.Any(word => alert.Cause?.Contains(word, StringComparison.OrdinalIgnoreCase) == true);

    protected static bool IsOwnSilence(Alert alert) => alert is { Kind: AlertKind.NoData, SubjectKey: not null };
}
