using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Journal;

/// <summary>Each database's context gives this its own key.</summary>
internal sealed record FrameRow(long StartMs, int SubjectKey, int Part, byte[] Signal);

/// <param name="Frames">The keys of the frames, without their signals.</param>
internal sealed record ArrivalRow(int Partition, long Sequence, long ReceivedAtMs, byte[] Frames);

internal sealed record ArrivalHead(int Partition, long Sequence);

internal sealed class JournalMapping :
    IEntityTypeConfiguration<FrameRow>, IEntityTypeConfiguration<ArrivalRow>, IEntityTypeConfiguration<ArrivalHead>
{
    public void Configure(EntityTypeBuilder<FrameRow> builder) => builder.ToTable("frames");

    public void Configure(EntityTypeBuilder<ArrivalRow> builder) =>
        builder.ToTable("arrivals").HasKey(arrival => new { arrival.Partition, arrival.Sequence });

    public void Configure(EntityTypeBuilder<ArrivalHead> builder)
    {
        builder.ToTable("arrival_heads").HasKey(head => head.Partition);
        builder.Property(head => head.Partition).ValueGeneratedNever();
    }
}
