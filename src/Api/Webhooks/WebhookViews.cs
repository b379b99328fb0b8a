using System.Text.Json.Serialization;
using BsnCloud.Storage.Webhooks;

namespace BsnCloud.Api.Webhooks;

/// <param name="Kinds">The alert kinds that it wants; empty for all.</param>
/// <param name="LastDelivery">The delivery of the newest event.</param>
internal sealed record WebhookView(
    Guid Id,
    string Name,
    string Url,
    IReadOnlyList<string> Events,
    IReadOnlyList<string> Kinds,
    bool IncludeNames,
    bool Enabled,
    DateTimeOffset CreatedAt,
    DeliveryView? LastDelivery)
{
    /// <summary>The signing secret. Only the answer that creates the webhook holds it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Secret { get; init; }

    public static WebhookView Of(Webhook webhook, WebhookDelivery? last) => new(
        webhook.Id,
        webhook.Name,
        webhook.Url,
        webhook.Events,
        webhook.Kinds,
        webhook.IncludeNames,
        webhook.Enabled,
        webhook.CreatedAt,
        last is null ? null : DeliveryView.Of(last));
}

/// <param name="At">When the event happened.</param>
/// <param name="State"><c>pending</c>, <c>delivered</c> or <c>failed</c>.</param>
/// <param name="Status">The HTTP status of the last answer.</param>
internal sealed record DeliveryView(
    Guid Id,
    string Event,
    Guid? Alert,
    DateTimeOffset At,
    string State,
    int Attempts,
    DateTimeOffset? LastAttemptAt,
    DateTimeOffset? NextAttemptAt,
    int? Status,
    string? Error)
{
    public static DeliveryView Of(WebhookDelivery delivery) => new(
        delivery.Id,
        delivery.Event,
        delivery.AlertId,
        delivery.At,
        StateOf(delivery),
        delivery.Attempts,
        delivery.LastAttemptAt,
        delivery.NextAttemptAt,
        delivery.Status,
        delivery.Error);

    private static string StateOf(WebhookDelivery delivery) => delivery switch
    {
        { DeliveredAt: not null } => "delivered",
        { NextAttemptAt: not null } => "pending",
        _ => "failed",
    };
}
