namespace BsnCloud.Storage.Webhooks;

/// <summary>One message to one webhook, and how sending it went. It holds no patient data: the body is built at each attempt.</summary>
public sealed class WebhookDelivery
{
    /// <summary>Follows from webhook, alert and event, so that any number of processes store one delivery.</summary>
    public required Guid Id { get; init; }

    public required Guid WebhookId { get; init; }

    /// <summary>Null for a test.</summary>
    public Guid? AlertId { get; init; }

    public required string Event { get; init; }

    /// <summary>When the event happened.</summary>
    public required DateTimeOffset At { get; init; }

    /// <summary>Counted before each attempt; the process that raises it is the one that sends.</summary>
    public int Attempts { get; set; }

    /// <summary>Null once it is delivered or given up.</summary>
    public DateTimeOffset? NextAttemptAt { get; set; }

    public DateTimeOffset? LastAttemptAt { get; set; }

    public DateTimeOffset? DeliveredAt { get; set; }

    public int? Status { get; set; }

    public string? Error { get; set; }
}
