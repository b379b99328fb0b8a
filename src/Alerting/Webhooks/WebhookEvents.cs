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
        var wantsKind = webhook.Kinds.Count == 0 || webhook.Kinds.Contains(alert.Kind);
        if (!wantsKind)
        {
            yield break;
        }

        foreach (var happened in EventsOf(alert))
        {
            var isRecent = happened.At >= webhook.ActiveSince && happened.At > now - Life;
            if (isRecent && webhook.Events.Contains(happened.Name))
            {
                yield return new WebhookDelivery
                {
                    Id = DeliveryIdOf(webhook, alert, happened),
                    WebhookId = webhook.Id,
                    AlertId = alert.Id,
                    Event = happened.Name,
                    At = happened.At,
                    NextAttemptAt = now,
                };
            }
        }
    }

    private static IEnumerable<AlertEvent> EventsOf(Alert alert)
    {
        yield return new AlertEvent(Raised, alert.RaisedAt);

        if (alert is { EscalationLevel: > 0, State: AlertState.Open })
        {
            yield return new AlertEvent(Escalated, alert.UpdatedAt, alert.EscalationLevel);
        }

        // Resolving an open alert acknowledges it at the same moment, and that is one event.
        if (alert.AcknowledgedAt is { } acknowledgedAt && acknowledgedAt != alert.ResolvedAt)
        {
            yield return new AlertEvent(Acknowledged, acknowledgedAt);
        }

        if (alert.ResolvedAt is { } resolvedAt)
        {
            yield return new AlertEvent(Resolved, resolvedAt);
        }
    }

    private static Guid DeliveryIdOf(Webhook webhook, Alert alert, AlertEvent happened)
    {
        const int GuidBytes = 16;
        var name = FormattableString.Invariant($"{webhook.Id}|{alert.Id}|{happened.Name}|{happened.Level}");
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(name));
        return new Guid(hash.AsSpan(0, GuidBytes));
    }

    /// <param name="Level">Tells one escalation from the next; zero for the other events.</param>
    private readonly record struct AlertEvent(string Name, DateTimeOffset At, int Level = 0);
}
