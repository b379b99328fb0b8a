using BsnCloud.Domain.Alerts;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Alerts;

/// <summary>The signal around a fall, which outlives the raw retention and goes with its alert.</summary>
/// <param name="Frames">A binary frames payload.</param>
public sealed record AlertSignal(Guid AlertId, byte[] Frames)
{
    public static readonly TimeSpan Before = TimeSpan.FromSeconds(15);
    public static readonly TimeSpan After = TimeSpan.FromSeconds(15);
}

internal sealed class AlertSignalMapping : IEntityTypeConfiguration<AlertSignal>
{
    public void Configure(EntityTypeBuilder<AlertSignal> builder)
    {
        builder.ToTable("alert_signals").HasKey(signal => signal.AlertId);
        builder.HasOne<Alert>().WithOne().HasForeignKey<AlertSignal>(signal => signal.AlertId);
    }
}
