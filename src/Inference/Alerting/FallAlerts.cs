using BsnCloud.Domain.Alerts;
using BsnCloud.Inference.Decoding;
using BsnCloud.Messaging;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Alerting;

/// <summary>Stores falls, and then announces them. A fall alerts during a pause too: people fall in the shower.</summary>
internal sealed partial class FallAlerts(
    AlertStore alerts, SubjectDirectory subjects, LiveFeed feed, InferenceMetrics metrics, TimeProvider clock, ILogger<FallAlerts> logger)
{
    /// <summary>Empties the list.</summary>
    public async ValueTask StoreAsync(List<FallNews> news, CancellationToken cancellation)
    {
        foreach (var (subjectKey, atMs, fall, gotUpMs) in news)
        {
            var changed = fall is not null
                ? await RaiseAsync(subjectKey, fall, cancellation)
                : await alerts.RecordGotUpAsync(subjectKey, DateTimeOffset.FromUnixTimeMilliseconds(atMs),
                    DateTimeOffset.FromUnixTimeMilliseconds(gotUpMs), cancellation);
            if (changed is { } id)
            {
                feed.Publish(new AlertsChanged([id]));
            }
        }

        news.Clear();
    }

    private async Task<Guid?> RaiseAsync(int subjectKey, Fall fall, CancellationToken cancellation)
    {
        using var trace = InferenceMetrics.Traces.StartActivity("raise fall");
        var alert = subjects.Find(subjectKey) is { } subject
            ? Alert.ForFall(subject.OrganizationId, subjectKey, fall, clock.GetUtcNow())
            : null;
        if (alert is null || !await alerts.RaiseFallAsync(alert, cancellation))
        {
            return null;
        }

        metrics.Raised(alert);
        LogRaised(alert.Id, subjectKey);
        return alert.Id;
    }

    [LoggerMessage(410, LogLevel.Information, "Fall alert {AlertId} for subject {SubjectKey}")]
    private partial void LogRaised(Guid alertId, int subjectKey);
}
