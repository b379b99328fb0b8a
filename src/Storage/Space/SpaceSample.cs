using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Space;

/// <summary>The store's size at the start of a slot of time, and the frames that came during it.</summary>
/// <param name="FreeBytes"><see cref="Unknown"/> where the disk cannot be seen and no limit is set.</param>
internal sealed record SpaceSample(long AtMs, long UsedBytes, long FreeBytes, long FrameBytes)
{
    public const long Unknown = -1;
}

internal sealed class SpaceSampleMapping : IEntityTypeConfiguration<SpaceSample>
{
    public void Configure(EntityTypeBuilder<SpaceSample> builder)
    {
        builder.ToTable("space_samples").HasKey(sample => sample.AtMs);
        builder.Property(sample => sample.AtMs).ValueGeneratedNever();
    }
}
