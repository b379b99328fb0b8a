using BsnCloud.Alerting.Views;

namespace BsnCloud.Alerting.Webhooks;

/// <param name="Timestamp">When the event happened.</param>
/// <param name="Alert">As it is when the message is sent; null in a test.</param>
internal sealed record WebhookMessage(Guid Id, string Type, DateTimeOffset Timestamp, AlertView? Alert);
