namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>Field case 30: the clock is minutes or hours behind. The person is watched as live, with a notice.</summary>
internal sealed class ClockBehind(Setting setting)
    : ClockFault(setting, setting.Lasting(), -setting.Chance.Seconds(120, setting.Chance.Pick(600, 10_000)))
{
    public override bool MustBeNamed => true;
}
