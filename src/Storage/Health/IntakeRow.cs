using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Health;

/// <summary>When an outcome last came about, in any process.</summary>
internal sealed record IntakeRow(int Outcome, long AtMs);

internal sealed class IntakeMapping : IEntityTypeConfiguration<IntakeRow>
{
    public void Configure(EntityTypeBuilder<IntakeRow> builder)
    {
        builder.ToTable("intake_outcomes").HasKey(row => row.Outcome);
        builder.Property(row => row.Outcome).ValueGeneratedNever();
    }
}
