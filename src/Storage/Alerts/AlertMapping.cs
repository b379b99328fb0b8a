using BsnCloud.Domain.Alerts;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Alerts;

internal sealed class AlertMapping : IEntityTypeConfiguration<Alert>, IEntityTypeConfiguration<AlertCover>
{
    public void Configure(EntityTypeBuilder<Alert> builder)
    {
        builder.Property(alert => alert.Id).ValueGeneratedNever();
        builder.Property(alert => alert.UpdatedAt).IsConcurrencyToken();
        builder.HasIndex(alert => new { alert.SubjectKey, alert.At });
        builder.HasIndex(alert => new { alert.OrganizationId, alert.RaisedAt });
        builder.HasIndex(alert => alert.State);
        builder.HasIndex(alert => alert.UpdatedAt);
        builder.HasMany(alert => alert.Covers).WithOne().HasForeignKey(cover => cover.AlertId);
    }

    public void Configure(EntityTypeBuilder<AlertCover> builder)
    {
        builder.ToTable("alert_covers").HasKey(cover => new { cover.AlertId, cover.SubjectKey });
        builder.HasIndex(cover => cover.SubjectKey);
    }
}
