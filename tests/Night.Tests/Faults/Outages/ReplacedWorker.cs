using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>Field case 7: a frozen worker loses its leases to another, and later wakes with all that it had in memory.</summary>
internal sealed class ReplacedWorker(Setting setting) : Outage(setting, setting.Around(setting.Chance.Seconds(6, 10)))
{
    private readonly TimeSpan wakesAfter = setting.Chance.Seconds(3, 25);
    private WorkerProcess? frozen;

    public override string Values => $"wakes {wakesAfter.Text()} after its successor starts";

    public override void Act(Pipeline service, ReceivedTime now)
    {
        base.Act(service, now);
        var awake = Period.Of(Period.Until + wakesAfter, FromSeconds(2));
        if (awake.Contains(now))
        {
            frozen?.Decode();
        }
        else if (now >= awake.Until)
        {
            frozen?.Dispose();
            frozen = null;
        }
    }

    protected override void Begin(Pipeline service) => frozen = service.TakeWorkerAway();

    protected override void End(Pipeline service) => service.StartWorker();
}
