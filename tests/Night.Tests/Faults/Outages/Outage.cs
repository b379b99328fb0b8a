using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>A part is away for a while. Nothing is lost, so each fall alerts once it is back.</summary>
internal abstract class Outage(Setting setting, Period period) : Fault(setting, period)
{
    private readonly SimulatedWard ward = setting.Ward;
    private bool hasBegun;
    private bool hasEnded;

    public override IReadOnlyList<Resident> People => ward.Residents;

    public override Duty Duty => Duty.Tell;

    public override bool Delays => true;

    protected SimulatedWard Ward => ward;

    public override void Act(Pipeline service, ReceivedTime now)
    {
        if (!hasBegun && now >= Period.From)
        {
            hasBegun = true;
            Begin(service);
        }

        if (!hasEnded && now >= Period.Until)
        {
            hasEnded = true;
            End(service);
        }
    }

    protected abstract void Begin(Pipeline service);

    protected abstract void End(Pipeline service);
}
