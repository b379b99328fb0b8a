namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>Field case 31: the clock is ahead, and then the sensor stops.</summary>
internal sealed class ClockAheadThenSilent(Setting setting)
    : ClockFault(setting, Period.Of(setting.Moment - setting.Chance.Seconds(5, 60), FromSeconds(150)), setting.Chance.Seconds(20, 280))
{
    private static readonly TimeSpan Silence = FromSeconds(85);

    public override Duty Duty => Duty.Tell;

    private ReceivedTime SilentFrom => Period.Until - Silence;

    public override Period DutyPeriodOf(Resident resident) => new(SilentFrom, Period.Until);

    public override bool Explains(Alert alert) =>
        base.Explains(alert) || (IsOwnSilence(alert) && ReceivedTime.From(alert.RaisedAt) > SilentFrom);

    public override IEnumerable<Packet> Alter(Packet packet) => packet.Taken < SilentFrom ? base.Alter(packet) : [];
}
