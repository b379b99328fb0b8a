using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>The worker stands still, as on a paused machine, and then goes on from where it was.</summary>
internal sealed class FrozenWorker(Setting setting) : Outage(setting, setting.Around(setting.Chance.Seconds(3, 120)))
{
    protected override void Begin(Pipeline service) => service.IsFrozen = true;

    protected override void End(Pipeline service) => service.IsFrozen = false;
}
