using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Webhooks;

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
