using BsnCloud.Night.Tests.Faults.Links;
using BsnCloud.Night.Tests.Faults.Outages;

namespace BsnCloud.Night.Tests.Checks;

/// <summary>While no fall of a person could alert, the service says so within the allowed lag, and goes on saying so.</summary>
internal sealed class ProtectedOrTold(Resident resident, Round round, Verdicts verdicts)
{
    /// <summary>When one way of telling gives way to another, as stale progress does to an alert, the rules need a sweep or two.</summary>
    private static readonly TimeSpan Handover = FromSeconds(3);

    /// <summary>The faults that an alert has told of. From then on no lag excuses a gap.</summary>
    private readonly HashSet<Fault> toldOf = [];

    private ReceivedTime lastToldAt;
    private bool isNamed;

    public void Check(Screen screen)
    {
        if (screen.IsTold(resident))
        {
            lastToldAt = screen.Now;
        }

        var alerts = screen.TechnicalAlerts(resident);
        foreach (var fault in round.FaultsOf(resident).Where(fault => fault.DutyPeriodOf(resident).Contains(screen.Now)))
        {
            var isDue = screen.Now - LagStart(fault, screen.Now) > resident.AllowedLag;
            if (fault is GatewayOutage && IsHeardElsewhere(screen.Now))
            {
                toldOf.Remove(fault);
            }
            else if (fault.Duty == Duty.Tell)
            {
                CheckTold(fault, isDue, alerts, screen.Now);
            }

            if (fault.MustBeNamed)
            {
                isNamed = isNamed || alerts.Exists(alert => alert.Kind == AlertKind.SensorFault);
                if (isDue && !isNamed && screen.Now - lastToldAt > Handover)
                {
                    verdicts.Fail("not named", resident, screen.Now, $"has no sensor_fault for {fault.Kind}");
                }
            }
        }
    }

    private bool IsHeardElsewhere(ReceivedTime now) =>
        round.FaultsOf(resident).Any(fault => fault is ThroughTwoGateways && fault.Period.Contains(now));

    private void CheckTold(Fault fault, bool isDue, List<Alert> alerts, ReceivedTime now)
    {
        if (alerts.Exists(alert => Screen.SaysUnprotected(alert) && fault.IsToldBy(alert)))
        {
            toldOf.Add(fault);
        }

        if ((isDue || toldOf.Contains(fault)) && now - lastToldAt > Handover)
        {
            verdicts.Fail("not told", resident, now, $"is unprotected since {fault.DutyPeriodOf(resident).From.Text()}, and not told");
        }
    }

    /// <summary>A fault cannot be seen while another keeps the frames away, so the lag counts from that one's start or end.</summary>
    private ReceivedTime LagStart(Fault fault, ReceivedTime now) => round.FaultsOf(resident)
        .Where(other => other != fault)
        .Where(other => other.Delays || other.Duty == Duty.Tell || (fault is GatewayOutage && other is ThroughTwoGateways))
        .SelectMany(other => new[] { other.DutyPeriodOf(resident).From, other.DutyPeriodOf(resident).Until })
        .Where(change => change <= now)
        .Append(fault.DutyPeriodOf(resident).From)
        .Max();
}
