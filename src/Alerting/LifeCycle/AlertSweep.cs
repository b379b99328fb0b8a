using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>Brings the stored alerts in line with the rules, whether or not frames arrive. One worker does it for all.</summary>
internal sealed class AlertSweep(
    ILeadership leadership,
    CurrentAlerts currentAlerts,
    ProgressStore progress,
    FactReader factReader,
    PastAlertReader pastAlerts,
    Escalation escalation,
    AlertLifeCycle lifeCycle,
    TimeProvider clock,
    ILogger<AlertSweep> logger) : Repeater(TimeSpan.FromSeconds(1), clock, logger)
{
    /// <summary>Up to this many people are looked at every second; more, every few.</summary>
    private const int PeopleASecond = 3_000;
    private const int MostTurnsSkipped = 4;

    private int turnsToSkip;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (!leadership.Leads)
        {
            currentAlerts.Forget();
            return;
        }

        if (turnsToSkip > 0)
        {
            turnsToSkip--;
            return;
        }

        try
        {
            await SweepAsync(Clock.ReceivedNow(), cancellation);
        }
        catch
        {
            currentAlerts.Forget();
            throw;
        }
    }

    private async Task SweepAsync(ReceivedTime now, CancellationToken cancellation)
    {
        var stored = await currentAlerts.ReadAsync(now, cancellation);
        var facts = await factReader.ReadAsync(stored, now, cancellation);
        turnsToSkip = Math.Min(MostTurnsSkipped, facts.People.Count / PeopleASecond);

        var conditions = AlertRules.Conditions(facts, now);
        await pastAlerts.AddToAsync(stored, [.. AlertChanges.Untold(conditions, stored)], cancellation);
        var changes = AlertChanges.Between(conditions, stored, escalation, now);
        await lifeCycle.ApplyAsync(changes, now, cancellation);
        await progress.NoteRulesRanAsync(now, cancellation);
    }
}
