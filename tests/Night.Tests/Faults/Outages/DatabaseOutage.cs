using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>Field case 5: every read and write fails. Frames are refused, and the gateways keep them.</summary>
internal sealed class DatabaseOutage(Setting setting) : Outage(setting, setting.Around(setting.Chance.Seconds(1, 120)))
{
    protected override void Begin(Pipeline service) => service.Database.IsDown = true;

    protected override void End(Pipeline service) => service.Database.IsDown = false;
}
