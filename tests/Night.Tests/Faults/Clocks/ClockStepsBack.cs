namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>Field case 27: the clock steps back, so that new frames overlap those that came before.</summary>
internal sealed class ClockStepsBack(Setting setting)
    : ClockFault(setting, Period.Of(setting.Moment - setting.Chance.Seconds(-2, 8), FromSeconds(80)), -setting.Chance.Seconds(1.5, 40));
