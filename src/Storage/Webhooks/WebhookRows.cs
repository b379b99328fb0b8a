using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Webhooks;

/// <summary>An address that is told of an organization's alerts.</summary>
public sealed class Webhook
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid OrganizationId { get; init; }

    public string Name { get; set; } = "";

    public string Url { get; set; } = "";

    /// <summary>Kept as it is, because signing needs it.</summary>
    public required string Secret { get; init; }

    public IReadOnlyList<string> Events { get; set; } = [];

    /// <summary>The alert kinds that it wants; empty for all.</summary>
    public IReadOnlyList<string> Kinds { get; set; } = [];

    /// <summary>Whether messages hold the patient's name and the caregiver's note.</summary>
    public bool IncludeNames { get; set; }

    public bool Enabled { get; set; } = true;

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When it was created or last switched on. Nothing earlier is sent.</summary>
    public DateTimeOffset ActiveSince { get; set; }

    /// <summary>Every change of an alert up to about here has its deliveries, so that a restart knows where to go on.</summary>
    public DateTimeOffset ScannedUntil { get; set; }
}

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

internal sealed class WebhookMapping : IEntityTypeConfiguration<Webhook>, IEntityTypeConfiguration<WebhookDelivery>
{
    public void Configure(EntityTypeBuilder<Webhook> builder)
    {
        builder.ToTable("webhooks").HasOne<Organization>().WithMany().HasForeignKey(webhook => webhook.OrganizationId);
        builder.Property(webhook => webhook.Events).AsJson();
        builder.Property(webhook => webhook.Kinds).AsJson();
    }

    public void Configure(EntityTypeBuilder<WebhookDelivery> builder)
    {
        builder.ToTable("webhook_deliveries").Property(delivery => delivery.Id).ValueGeneratedNever();
        builder.Property(delivery => delivery.Attempts).IsConcurrencyToken();
        builder.HasOne<Webhook>().WithMany().HasForeignKey(delivery => delivery.WebhookId);
        builder.HasOne<Alert>().WithMany().HasForeignKey(delivery => delivery.AlertId).OnDelete(DeleteBehavior.Cascade);
        builder.HasIndex(delivery => new { delivery.WebhookId, delivery.At });
        builder.HasIndex(delivery => delivery.NextAttemptAt);
    }
}
