namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 24: the signal ends just after the impact. The fall must alert all the same.</summary>
internal sealed class DiesAfterImpact(Setting setting)
    : Fault(setting, Period.Of(setting.Moment + setting.Chance.Seconds(0.3, 1.5), setting.Chance.Seconds(80, 95)))
{
    public override Duty Duty => Duty.Tell;

    public override bool MayHide(Period fall) => false;

    public override bool Explains(Alert alert) => IsOwnSilence(alert);

    public override IEnumerable<Packet> Alter(Packet packet)
    {
        var samplesLeft = (int)((Period.From - packet.Taken).TotalSeconds * Resident.RateHz);
        if (samplesLeft > 0)
        {
            yield return packet with { Frame = packet.Frame.Slice(0, samplesLeft) };
        }
    }
}
