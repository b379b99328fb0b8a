using BsnCloud.Domain.Postures;

namespace BsnCloud.Night.Tests.Faults.Links;

/// <summary>Field case 47: somebody gets up and lies down again within frames that come after the live ones.</summary>
internal sealed class LateRise(Setting setting) : Fault(setting, Period.Of(setting.Moment, setting.Chance.Seconds(25, 35)))
{
    private static readonly TimeSpan Resting = FromSeconds(55);
    private static readonly TimeSpan Margin = FromSeconds(6);

    private readonly TimeSpan heldFor = setting.Chance.Seconds(3, 15);

    public override string Values => $"sent {heldFor.Text()} after the live frames";

    public override bool Delays => true;

    private Period Up => new(Period.From + Margin, Period.Until - Margin);

    public override string? ActivityAt(ReceivedTime time)
    {
        if (Up.Contains(time))
        {
            return Posture.Walking;
        }

        return time >= Period.From - Resting ? Posture.Supine : null;
    }

    public override IEnumerable<Packet> Alter(Packet packet) => [packet with { Due = Period.Until + heldFor }];

    public override IEnumerable<string> Complaints(Round round, IReadOnlyList<Alert> alerts)
    {
        var mayBeHidden = round.FaultsOf(Resident).Any(other => other.MayHide(new Period(Period.From - Resting, Period.Until)));
        var exits = alerts.Where(alert => alert.Kind == AlertKind.BedExit && alert.SubjectKey == Resident.Subject.Key);
        var count = exits.Count(exit => ReceivedTime.From(exit.RaisedAt) > Up.From && ReceivedTime.From(exit.At) > Period.From - Margin);
        if (count != 1 && !mayBeHidden)
        {
            yield return $"rose at {Up.From.Text()}, and has {count} bed_exit alerts for it";
        }
    }
}
