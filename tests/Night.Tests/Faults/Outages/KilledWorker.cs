using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>Field case 5: the worker is killed, with no last checkpoint, and a new one starts soon.</summary>
internal class KilledWorker(Setting setting, TimeSpan away) : Outage(setting, setting.Around(away))
{
    public KilledWorker(Setting setting)
        : this(setting, setting.Chance.Seconds(0, 10))
    {
    }

    protected override void Begin(Pipeline service) => service.TakeWorkerAway()?.Dispose();

    protected override void End(Pipeline service) => service.StartWorker();
}
