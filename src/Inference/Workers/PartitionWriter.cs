using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Messaging;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Inference.Workers;

/// <summary>
/// Stores what a partition's decoders have decided: soon when they are few, and in larger, rarer writes when they are many.
/// </summary>
internal sealed class PartitionWriter(Lease lease, PartitionDecoders decoders, PartitionStore store, FrameJournal journal, LiveFeed feed,
    InferenceOptions options)
{
    private long checkpointed = lease.Checkpointed;

    /// <summary>The write under way. Decoding goes on beside it, so that no fall waits for a checkpoint.</summary>
    private Task writing = Task.CompletedTask;
    private long statusesAt;
    private long historyAt;

    /// <summary>Partitions take turns, so that their checkpoints do not all come at once.</summary>
    private long checkpointAt = Environment.TickCount64 - (long)(options.CheckpointSeconds * 1000 * lease.Partition / Partitions.Count);

    /// <param name="done">The last arrival that the decoders have been given. Its falls must be stored already.</param>
    public async Task WriteDueAsync(long done, long now, CancellationToken cancellation)
    {
        if (!writing.IsCompleted)
        {
            return;
        }

        await writing;
        var count = decoders.All.Count;
        var checkpoint = now - checkpointAt >= options.CheckpointSeconds * 1000;
        var history = checkpoint || now - historyAt >= Math.Min(16 * count, 8_000);
        if (history || now - statusesAt >= Math.Min(5 * count, 2_500))
        {
            writing = StartAsync(history, checkpoint ? done : null, cancellation);
        }
    }

    public async Task WriteLastAsync(long done, CancellationToken cancellation)
    {
        await writing;
        await StartAsync(history: true, done, cancellation);
    }

    /// <summary>Reads the decoders only before it first waits.</summary>
    private async Task StartAsync(bool history, long? checkpointAfter, CancellationToken cancellation)
    {
        var (batch, provisional, now) = (new PartitionBatch { Checkpointed = checkpointAfter ?? checkpointed }, new PartitionBatch(),
            Environment.TickCount64);
        foreach (var decoder in decoders.All)
        {
            if (decoder.StatusChanged && decoder.TakeStatus() is { } status)
            {
                batch.Statuses.Add(status);
            }

            if (history)
            {
                decoder.WriteHistory(batch.History);
            }

            if (history && decoder.HasProvisionalHistory)
            {
                decoder.WriteProvisionalHistory(provisional.History);
            }

            if (checkpointAfter is not null && decoder.CheckpointChanged)
            {
                batch.Checkpoints.Add(new Checkpoint(
                    lease.Partition, decoder.Subject.Key, StoredFormat.Write(decoder, static (to, saved) => saved.Save(to))));
                decoder.CheckpointChanged = false;
            }
        }

        batch.Erased.AddRange(decoders.Erased);
        decoders.Erased.Clear();
        (statusesAt, historyAt, checkpointAt) = (now, history ? now : historyAt, checkpointAfter is null ? checkpointAt : now);
        await StoreAsync(batch, cancellation);
        provisional.Checkpointed = checkpointed;
        await StoreAsync(provisional, cancellation);
        if (batch.Statuses.Count > 0)
        {
            feed.Publish(new StatusesChanged(batch.Statuses));
        }

        foreach (var key in batch.Erased)
        {
            await journal.EraseAsync(key, cancellation);
        }
    }

    public async Task WriteAsync(Repair repair, CancellationToken cancellation)
    {
        await writing;
        var (live, repaired) = (new PartitionBatch { Checkpointed = checkpointed }, new PartitionBatch { Checkpointed = checkpointed });
        var decoder = decoders.Find(repair.SubjectKey);
        decoder?.WriteHistory(live.History);
        live.Statuses.AddRange(decoder?.TakeStatus() is { } status ? [status] : []);
        decoder?.Yield(repair.Results.Range.ToMs);
        repair.Results.Write(repaired.History, long.MaxValue);
        await StoreAsync(live, cancellation);
        await (decoder is null ? Task.CompletedTask : StoreAsync(repaired, cancellation));
        feed.Publish(new StatusesChanged(live.Statuses));
    }

    private async Task StoreAsync(PartitionBatch batch, CancellationToken cancellation)
    {
        if (!batch.IsEmpty || batch.Checkpointed != checkpointed)
        {
            await store.WriteAsync(lease, batch, cancellation);
            checkpointed = batch.Checkpointed;
        }
    }
}
