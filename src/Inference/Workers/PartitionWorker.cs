using BsnCloud.Domain.Time;
using BsnCloud.Inference.Repairs;
using BsnCloud.Storage;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>A worker only ever moves down this list.</summary>
internal enum WorkerState
{
    Created,
    Loading,
    Decoding,
    HandingOver,
    Ended,
}

/// <summary>
/// Decodes one partition for as long as its lease holds. On any failure it ends, and its successor starts from the last
/// checkpoint: that one way back serves a crash, a lost database and a lost lease alike.
/// </summary>
internal sealed partial class PartitionWorker(
    Lease lease,
    PartitionFeed feed,
    PartitionDecoders decoders,
    PartitionWriter writer,
    PartitionRepairs repairs,
    PartitionStore store,
    StatusStore statuses,
    TimeProvider clock,
    ILogger<PartitionWorker> logger) : IAsyncDisposable
{
    private static readonly TimeSpan ChoresEvery = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan HandOverWithin = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CaughtUpWithin = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource ending = new();
    private readonly Lock gate = new();
    private Task running = Task.CompletedTask;
    private ElapsedTime choresDueAt;

    /// <summary>When the frames that it is decoding arrived; null when it has nothing to do.</summary>
    private ReceivedTime? decodingSince;

    public Lease Lease => lease;

    public PartitionFeed Feed => feed;

    public WorkerState State { get; private set; }

    public bool HasEnded => State == WorkerState.Ended;

    /// <summary>How long ago the frames that it is decoding arrived.</summary>
    public TimeSpan Lag
    {
        get
        {
            lock (gate)
            {
                return clock.ReceivedNow() - decodingSince ?? TimeSpan.Zero;
            }
        }
    }

    /// <inheritdoc cref="PartitionWriter.DecodedUntil"/>
    public ReceivedTime DecodedUntil => writer.DecodedUntil;

    public void Start()
    {
        MoveTo(WorkerState.Loading);
        running = Task.Run(RunAsync);
    }

    /// <summary>Ends once the partition's loop has stored the history, in its turn.</summary>
    public Task StoreAsync(Repair repair) => repairs.StoreAsync(repair, ending.Token);

    /// <summary>Writes a last checkpoint and ends, so that the next owner has nothing to decode again.</summary>
    public async Task HandOverAsync()
    {
        MoveTo(WorkerState.HandingOver);
        feed.Wake();
        await running.WaitAsync(HandOverWithin, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await ending.CancelAsync();
        await running;
    }

    /// <summary>A hand-over can be asked for while it loads, or after it has ended. The later state stays.</summary>
    private void MoveTo(WorkerState next)
    {
        lock (gate)
        {
            if (next > State)
            {
                State = next;
            }
        }
    }

    private async Task RunAsync()
    {
        var cancellation = ending.Token;
        try
        {
            _ = feed.ListenAsync(cancellation);
            await LoadAsync(cancellation);
            MoveTo(WorkerState.Decoding);
            while (State == WorkerState.Decoding)
            {
                var mayHaveMore = await StepAsync(cancellation);
                if (!mayHaveMore)
                {
                    await feed.WaitAsync(cancellation);
                }
            }

            await writer.WriteLastAsync(feed.Done, cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // It was told to end.
        }
        catch (Exception failure)
        {
            var needsNoTrace = Database.IsFailure(failure) || failure is LeaseLostException;
            LogEnded(needsNoTrace ? null : failure, lease.Partition, failure.GetBaseException().Message);
        }
        finally
        {
            await ending.CancelAsync();
            MoveTo(WorkerState.Ended);
        }
    }

    private async Task LoadAsync(CancellationToken cancellation)
    {
        var checkpoints = await store.CheckpointsAsync(lease.Partition, cancellation);
        var stored = await statuses.ReadPartitionAsync(lease.Partition, cancellation);
        await decoders.LoadAsync(checkpoints, stored, cancellation);
    }

    /// <returns>Whether there may be more to do at once.</returns>
    private async Task<bool> StepAsync(CancellationToken cancellation)
    {
        var arrivals = await feed.NextAsync(cancellation);
        lock (gate)
        {
            decodingSince = arrivals.Count > 0 ? arrivals[0].ReceivedAt : null;
        }

        foreach (var arrival in arrivals)
        {
            await decoders.DecodeAsync(arrival, cancellation);
        }

        var now = clock.ElapsedNow();
        if (now >= choresDueAt)
        {
            choresDueAt = now + ChoresEvery;
            await DoChoresAsync(now, cancellation);
        }

        // SQLite answers at once, so without this one partition that is catching up would keep its thread from the others.
        if (arrivals.Count > 0 && !feed.IsCaughtUp)
        {
            await Task.Yield();
        }

        return arrivals.Count > 0;
    }

    private async Task DoChoresAsync(ElapsedTime now, CancellationToken cancellation)
    {
        // A subject is only silent if the worker has seen everything that came.
        if (feed.IsCaughtUp && Lag < CaughtUpWithin)
        {
            await decoders.EndWaitsAsync(feed.GivenUntil, now, cancellation);
        }

        await repairs.TendAsync(now, cancellation);
        await writer.WriteDueAsync(feed.Done, feed.GivenUntil, cancellation);
    }

    [LoggerMessage(402, LogLevel.Warning, "Partition {Partition} stopped, and goes on from its checkpoint: {Cause}")]
    private partial void LogEnded(Exception? failure, int partition, string cause);
}
