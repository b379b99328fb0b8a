using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.History;

namespace BsnCloud.Storage.Workers;

/// <summary>What a worker has decided since it last wrote. It is stored whole or not at all.</summary>
public sealed class PartitionBatch
{
    public HistoryBatch History { get; } = new();

    public List<SubjectStatus> Statuses { get; } = [];

    public List<Checkpoint> Checkpoints { get; } = [];

    /// <summary>Subjects that were erased while the worker may still have been writing for them.</summary>
    public List<int> Erased { get; } = [];

    /// <summary>With this batch, every arrival up to this one is in a checkpoint.</summary>
    public long Checkpointed { get; set; }

    public bool IsEmpty => History.IsEmpty && Statuses.Count == 0 && Checkpoints.Count == 0 && Erased.Count == 0;
}
