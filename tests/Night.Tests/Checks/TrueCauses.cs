using BsnCloud.Night.Tests.Faults.Outages;

namespace BsnCloud.Night.Tests.Checks;

/// <summary>Whatever the service says is wrong is wrong, or was until lately.</summary>
internal sealed class TrueCauses(Resident resident, Round round, Verdicts verdicts)
{
    private static readonly TimeSpan ProgressReturnsWithin = FromSeconds(10);

    public void Check(Screen screen)
    {
        var begun = round.FaultsOf(resident).Where(fault => fault.Period.From <= screen.Now).ToList();
        foreach (var alert in screen.TechnicalAlerts(resident))
        {
            if (!begun.Exists(fault => fault.Explains(alert)))
            {
                verdicts.Fail("wrong cause", resident, screen.Now, Screen.Describe(alert));
            }
            else if (begun.TrueForAll(fault => screen.Now > fault.Period.Until + Round.Recovery))
            {
                verdicts.Fail("never ends", resident, screen.Now, Screen.Describe(alert));
            }
        }

        // Nobody lies for long in these nights, and the other rules of care are off.
        var longLie = screen.Alerts.FirstOrDefault(alert => alert.Kind == AlertKind.LongLie && Screen.IsAbout(alert, resident));
        if (longLie is not null)
        {
            verdicts.Fail("wrong cause", resident, screen.Now, Screen.Describe(longLie));
        }

        var serviceOutages = begun.Where(fault => fault is Outage and not GatewayOutage);
        if (screen.IsStale(resident) && !serviceOutages.Any(fault => screen.Now <= fault.Period.Until + ProgressReturnsWithin))
        {
            verdicts.Fail("stale progress", resident, screen.Now, "has a service that shows itself unable to alert, with no outage");
        }
    }
}
