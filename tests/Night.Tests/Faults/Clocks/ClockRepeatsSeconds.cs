namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>Field case 28: the clock steps back by whole seconds, so that new frames conflict with stored ones.</summary>
internal sealed class ClockRepeatsSeconds(Setting setting)
    : ClockFault(setting, Period.Of(setting.Moment - setting.Chance.Seconds(-2, 8), FromSeconds(80)), -Step(setting.Chance))
{
    private static TimeSpan Step(Chance chance) => FromSeconds(2 + chance.Below(30));
}
