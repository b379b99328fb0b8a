using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain.Alerts;
using BsnCloud.Storage.Webhooks;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>Events are read off an alert's stored state, so none is lost with a message or a process.</summary>
public static class WebhookEvents
{
    public const string Raised = "alert.raised";
    public const string Escalated = "alert.escalated";
    public const string Acknowledged = "alert.acknowledged";
    public const string Resolved = "alert.resolved";
    public const string Test = "test";

    /// <summary>A message is tried for this long after its event.</summary>
    public static readonly TimeSpan Life = TimeSpan.FromHours(24);

    public static IReadOnlyList<string> All { get; } = [Raised, Escalated, Acknowledged, Resolved];

    /// <summary>The deliveries that the alert calls for by now, stored already or not.</summary>
    public static IEnumerable<WebhookDelivery> DeliveriesOf(Webhook webhook, Alert alert, DateTimeOffset now)
    {
        (string Event, DateTimeOffset? At, int Level)[] events =
        [
            (Raised, alert.RaisedAt, 0),
            (Escalated, alert is { EscalationLevel: > 0, State: AlertState.Open } ? alert.UpdatedAt : null, alert.EscalationLevel),
            (Acknowledged, alert.AcknowledgedAt == alert.ResolvedAt ? null : alert.AcknowledgedAt, 0),
            (Resolved, alert.ResolvedAt, 0),
        ];
        return events
            .Where(_ => webhook.Kinds.Count == 0 || webhook.Kinds.Contains(alert.Kind))
            .Where(happened => happened.At >= webhook.ActiveSince && happened.At > now - Life && webhook.Events.Contains(happened.Event))
            .Select(happened => new WebhookDelivery
            {
                Id = IdOf(FormattableString.Invariant($"{webhook.Id}|{alert.Id}|{happened.Event}|{happened.Level}")),
                WebhookId = webhook.Id,
                AlertId = alert.Id,
                Event = happened.Event,
                At = happened.At!.Value,
                NextAttemptAt = now,
            });
    }

    private static Guid IdOf(string name) => new(SHA256.HashData(Encoding.UTF8.GetBytes(name)).AsSpan(0, 16));
}
