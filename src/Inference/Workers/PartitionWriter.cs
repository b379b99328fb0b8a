using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Inference.Repairs;
using BsnCloud.Messaging;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Inference.Workers;

/// <summary>Stores what a partition's decoders have decided.</summary>
internal sealed class PartitionWriter(
    Lease lease,
    PartitionDecoders decoders,
    PartitionStore store,
    FrameJournal journal,
    LiveFeed feed,
    InferenceOptions options,
    TimeProvider clock)
{
    private readonly WriteSchedule schedule = new(lease.Partition, TimeSpan.FromSeconds(options.CheckpointSeconds), clock.ElapsedNow());
    private long checkpointed = lease.Checkpointed;

    /// <summary>The write under way. Decoding goes on beside it, so that no fall waits for a checkpoint.</summary>
    private Task writing = Task.CompletedTask;

    /// <summary>What was received before this is decoded, and its falls and statuses are stored.</summary>
    public ReceivedTime DecodedUntil { get; private set; }

    /// <param name="done">The last arrival that the decoders have been given. Its falls must be stored already.</param>
    public async Task WriteDueAsync(long done, ReceivedTime givenUntil, CancellationToken cancellation)
    {
        if (!writing.IsCompleted)
        {
            return;
        }

        // A write that failed throws here, and so ends the worker.
        await writing;
        var scope = schedule.TakeDue(decoders.All.Count, clock.ElapsedNow());
        if (scope != WriteScope.Nothing)
        {
            writing = StoreAsync(Gather(scope, done), givenUntil, cancellation);
        }
    }

    /// <inheritdoc cref="WriteDueAsync"/>
    public async Task WriteLastAsync(long done, CancellationToken cancellation)
    {
        await writing;
        await StoreAsync(Gather(WriteScope.Checkpoint, done), cancellation);
    }

    /// <summary>Stores the live decoder's history first, so that the repair has the last word on its range.</summary>
    public async Task WriteAsync(Repair repair, CancellationToken cancellation)
    {
        await writing;
        if (decoders.Find(repair.SubjectKey) is not { } decoder)
        {
            return;
        }

        var write = NewWrite(checkpointed);
        decoder.WriteHistory(write.Live.History);
        AddStatus(decoder, write.Live);
        decoder.YieldHistory(repair.Decisions.Range.To);
        repair.Decisions.Write(write.Overlay.History, MeasuredTime.MaxValue);
        await StoreAsync(write, cancellation);
    }

    private static Write NewWrite(long checkpointed) =>
        new(new PartitionBatch { Checkpointed = checkpointed }, new PartitionBatch { Checkpointed = checkpointed });

    private static void AddStatus(SubjectDecoder decoder, PartitionBatch batch)
    {
        if (decoder.TakeStatus() is { } status)
        {
            batch.Statuses.Add(status);
        }
    }

    private Write Gather(WriteScope scope, long done)
    {
        var write = NewWrite(scope == WriteScope.Checkpoint ? done : checkpointed);
        foreach (var decoder in decoders.All)
        {
            if (decoder.StatusChanged)
            {
                AddStatus(decoder, write.Live);
            }

            if (scope >= WriteScope.History)
            {
                decoder.WriteHistory(write.Live.History);
                decoder.WriteProvisionalHistory(write.Overlay.History);
            }

            if (scope == WriteScope.Checkpoint && decoder.CheckpointChanged)
            {
                write.Live.Checkpoints.Add(new Checkpoint(lease.Partition, decoder.Subject.Key, decoder.TakeCheckpoint()));
            }
        }

        if (scope == WriteScope.Checkpoint)
        {
            decoders.CloseDischarged();
        }

        write.Live.Erased.AddRange(decoders.Erased);
        decoders.Erased.Clear();
        return write;
    }

    private async Task StoreAsync(Write write, ReceivedTime givenUntil, CancellationToken cancellation)
    {
        await StoreAsync(write, cancellation);
        DecodedUntil = givenUntil;
    }

    private async Task StoreAsync(Write write, CancellationToken cancellation)
    {
        await StoreAsync(write.Live, cancellation);
        await StoreAsync(write.Overlay, cancellation);
        if (write.Live.Statuses.Count > 0)
        {
            feed.Publish(new StatusesChanged(write.Live.Statuses));
        }

        foreach (var key in write.Live.Erased)
        {
            await journal.EraseAsync(key, cancellation);
        }
    }

    private async Task StoreAsync(PartitionBatch batch, CancellationToken cancellation)
    {
        if (!batch.IsEmpty || batch.Checkpointed != checkpointed)
        {
            await store.WriteAsync(lease, batch, cancellation);
            checkpointed = batch.Checkpointed;
        }
    }

    /// <param name="Overlay">Provisional or repaired history. It may overlap the live history, so it needs a batch of its own.</param>
    private sealed record Write(PartitionBatch Live, PartitionBatch Overlay);
}
