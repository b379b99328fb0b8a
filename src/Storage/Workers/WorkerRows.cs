using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Workers;

/// <summary>The right to decode a partition. Each change of owner raises the epoch, which fails the former owner's writes.</summary>
/// <param name="Owner">A worker's id, or <see cref="Nobody"/>.</param>
/// <param name="Checkpointed">Every arrival up to this one is in a checkpoint.</param>
public sealed record Lease(int Partition, long Owner, long Epoch, long Checkpointed)
{
    public const long Nobody = 0;
}

/// <param name="LagMs">How long ago the oldest frame that it has yet to decode arrived.</param>
public sealed record WorkerBeat(long Id, long SeenAtMs, long LagMs);

/// <summary>A subject's decoder state.</summary>
public sealed record Checkpoint(int Partition, int SubjectKey, byte[] State);

internal sealed record StatusRow(int Partition, int SubjectKey, byte[] Status);

internal sealed class WorkerMapping :
    IEntityTypeConfiguration<Lease>,
    IEntityTypeConfiguration<WorkerBeat>,
    IEntityTypeConfiguration<Checkpoint>,
    IEntityTypeConfiguration<StatusRow>
{
    public void Configure(EntityTypeBuilder<Lease> builder)
    {
        builder.ToTable("leases").HasKey(lease => lease.Partition);
        builder.Property(lease => lease.Partition).ValueGeneratedNever();
    }

    public void Configure(EntityTypeBuilder<WorkerBeat> builder) =>
        builder.ToTable("workers").Property(beat => beat.Id).ValueGeneratedNever();

    public void Configure(EntityTypeBuilder<Checkpoint> builder) =>
        builder.ToTable("checkpoints").HasKey(checkpoint => new { checkpoint.Partition, checkpoint.SubjectKey });

    public void Configure(EntityTypeBuilder<StatusRow> builder) =>
        builder.ToTable("statuses").HasKey(status => new { status.Partition, status.SubjectKey });
}
