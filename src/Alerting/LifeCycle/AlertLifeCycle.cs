using BsnCloud.Alerting.Rules.Kinds;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>
/// The one place that raises and changes alerts, for decoders, rules and people alike. Each step is stored first, and then
/// announced to every process.
/// </summary>
public sealed partial class AlertLifeCycle(
    AlertStore store, SubjectDirectory subjects, LiveFeed feed, AlertMetrics metrics, TimeProvider clock, ILogger<AlertLifeCycle> logger)
    : IFallReceiver
{
    /// <summary>A fall alerts during a pause too: people fall in the shower.</summary>
    public async Task ReportFallAsync(int subjectKey, Fall fall, CancellationToken cancellation)
    {
        using var trace = AlertMetrics.Traces.StartActivity("raise fall");
        if (subjects.Find(subjectKey) is not { } subject)
        {
            return;
        }

        var alert = Alert.ForFall(subject.OrganizationId, subjectKey, fall, clock.GetUtcNow());
        if (await store.RaiseFallAsync(alert, cancellation))
        {
            AnnounceRaised(alert);
            LogFall(alert.Id, subjectKey);
        }
    }

    public async Task ReportGotUpAsync(int subjectKey, MeasuredTime fallAt, MeasuredTime gotUpAt, CancellationToken cancellation)
    {
        if (await store.FindFallAsync(subjectKey, fallAt, cancellation) is { } id)
        {
            await UpdateAsync(id, fall => fall.GotUpAt ??= gotUpAt.ToDateTimeOffset(), cancellation);
        }
    }

    public async Task ReportLateRiseAsync(int subjectKey, MeasuredTime roseAt, CancellationToken cancellation)
    {
        var now = clock.ReceivedNow();
        if (subjects.Find(subjectKey) is not { } subject || BedExitRule.OfLateRise(subject, roseAt, now) is not { } condition)
        {
            return;
        }

        if (await store.FindAsync(subjectKey, condition.Kind, roseAt, BedExitRule.SameRiseWithin, cancellation) is null)
        {
            var alert = AlertChanges.NewAlert(condition.AlertId(round: 0), condition, now);
            await ApplyAsync([new AlertChange.Raise(alert)], now, cancellation);
        }
    }

    /// <returns>The alert as it is stored now, which may name somebody who came first; null if there is none.</returns>
    public Task<Alert?> AcknowledgeAsync(Guid id, string by, CancellationToken cancellation) =>
        UpdateAsync(id, alert => alert.Acknowledge(by, clock.GetUtcNow()), cancellation);

    /// <inheritdoc cref="AcknowledgeAsync"/>
    public Task<Alert?> ResolveAsync(Guid id, string by, string? outcome, string? note, CancellationToken cancellation) =>
        UpdateAsync(id, alert => alert.Resolve(by, outcome, note, clock.GetUtcNow()), cancellation);

    /// <summary>An alert that a person has changed since the rules read it is left to the next sweep.</summary>
    internal async Task ApplyAsync(IReadOnlyList<AlertChange> changes, ReceivedTime now, CancellationToken cancellation)
    {
        var steps = changes.Where(change => change is not AlertChange.Raise).ToLookup(change => change.Alert);
        if (steps.Count > 0)
        {
            var alerts = steps.Select(group => group.Key).ToList();
            Announce(await store.UpdateAllAsync(alerts, alert => Take(alert, steps[alert], now), cancellation));
        }

        foreach (var raise in changes.OfType<AlertChange.Raise>())
        {
            if (await store.RaiseAsync(raise.Alert, cancellation))
            {
                AnnounceRaised(raise.Alert);
            }
        }
    }

    private static void Take(Alert alert, IEnumerable<AlertChange> steps, ReceivedTime now)
    {
        foreach (var step in steps)
        {
            switch (step)
            {
                case AlertChange.Reword reword:
                    alert.Cause = reword.Cause;
                    alert.Priority = reword.Priority;
                    break;
                case AlertChange.Escalate escalate:
                    alert.EscalationLevel = escalate.Level;
                    alert.Priority = escalate.Priority;
                    break;
                case AlertChange.Shrink shrink:
                    alert.Cause = shrink.Cause;
                    alert.Covers.ForEach(cover => cover.HasLeft = !shrink.SubjectKeys.Contains(cover.SubjectKey));
                    break;
                case AlertChange.End:
                    alert.Resolve(by: null, outcome: null, note: null, now.ToDateTimeOffset());
                    break;
            }
        }
    }

    private async Task<Alert?> UpdateAsync(Guid id, Action<Alert> change, CancellationToken cancellation)
    {
        var updated = await store.UpdateAsync(id, change, cancellation);
        if (updated is { HasChanged: true })
        {
            Announce([id]);
        }

        return updated?.Alert;
    }

    private void AnnounceRaised(Alert alert)
    {
        metrics.Raised(alert);
        Announce([alert.Id]);
    }

    private void Announce(IReadOnlyList<Guid> ids)
    {
        if (ids.Count > 0)
        {
            feed.Publish(new AlertsChanged(ids));
        }
    }

    [LoggerMessage(410, LogLevel.Information, "Fall alert {AlertId} for subject {SubjectKey}")]
    private partial void LogFall(Guid alertId, int subjectKey);
}
