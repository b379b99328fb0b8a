using System.Collections.Concurrent;
using BsnCloud.Inference.Alerting;
using BsnCloud.Inference.Decoding;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>
/// Decodes one partition for as long as its lease holds. On any failure it ends, and its successor starts from the last
/// checkpoint: that one way back serves a crash, a lost database and a lost lease alike.
/// </summary>
internal sealed partial class PartitionWorker : IAsyncDisposable
{
    private const int TimerEveryMs = 200;
    private const int MostRepairsAtOnce = 2;

    private readonly IServiceProvider services;
    private readonly ILogger<PartitionWorker> logger;
    private readonly PartitionDecoders decoders;
    private readonly PartitionWriter writer;
    private readonly FallAlerts falls;
    private readonly CancellationTokenSource ended = new();
    private readonly ConcurrentQueue<Repair> repaired = new();
    private readonly List<(SubjectDecoder Decoder, Task Task)> repairing = [];
    private readonly Task running;
    private volatile bool handingOver;
    private long decodingSinceMs;
    private long timerAt;

    public PartitionWorker(Lease lease, IServiceProvider services)
    {
        (Lease, this.services, logger) = (lease, services, services.GetRequiredService<ILogger<PartitionWorker>>());
        Feed = new PartitionFeed(lease.Partition, lease.Checkpointed, services.GetRequiredService<ArrivalLog>());
        decoders = ActivatorUtilities.CreateInstance<PartitionDecoders>(services);
        writer = ActivatorUtilities.CreateInstance<PartitionWriter>(services, lease, decoders);
        falls = services.GetRequiredService<FallAlerts>();
        running = Task.Run(RunAsync);
    }

    public Lease Lease { get; }

    public PartitionFeed Feed { get; }

    public bool HasEnded => running.IsCompleted;

    /// <summary>How long ago the frames that it is decoding arrived; zero when it has nothing to do.</summary>
    public long LagMs =>
        Volatile.Read(ref decodingSinceMs) is var sinceMs and > 0 ? TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds() - sinceMs : 0;

    /// <summary>Ends once the partition's loop has stored the history, in its turn.</summary>
    public Task StoreAsync(Repair repair)
    {
        repaired.Enqueue(repair);
        Feed.Wake();
        return repair.Stored.Task.WaitAsync(ended.Token);
    }

    /// <summary>Writes a last checkpoint and ends, so that the next owner has nothing to decode again.</summary>
    public async Task HandOverAsync()
    {
        handingOver = true;
        Feed.Wake();
        await running.WaitAsync(TimeSpan.FromSeconds(5)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await ended.CancelAsync();
        await running;
    }

    private async Task RunAsync()
    {
        try
        {
            _ = ReceiveAsync();
            var checkpoints = await services.GetRequiredService<PartitionStore>().CheckpointsAsync(Lease.Partition, ended.Token);
            await decoders.LoadAsync(checkpoints,
                await services.GetRequiredService<StatusStore>().ReadPartitionAsync(Lease.Partition, ended.Token), ended.Token);
            checkpoints = null;
            while (!handingOver)
            {
                if (!await StepAsync(ended.Token))
                {
                    await Feed.WaitAsync(ended.Token);
                }
            }

            await writer.WriteLastAsync(Feed.Done, ended.Token);
        }
        catch (Exception failure)
        {
            if (!ended.IsCancellationRequested)
            {
                LogEnded(Database.IsFailure(failure) || failure is LeaseLostException ? null : failure, Lease.Partition,
                    failure.GetBaseException().Message);
            }
        }
        finally
        {
            await ended.CancelAsync();
        }
    }

    private async Task ReceiveAsync()
    {
        try
        {
            await services.GetRequiredService<FrameReceiver>().ReceiveAsync(Lease.Partition, Feed.Receive, ended.Token);
        }
        catch (Exception failure)
        {
            LogNoBus(Lease.Partition, failure.Message);
        }
    }

    /// <returns>Whether there may be more to do at once.</returns>
    private async Task<bool> StepAsync(CancellationToken cancellation)
    {
        var arrivals = await Feed.NextAsync(cancellation);
        Volatile.Write(ref decodingSinceMs, arrivals.Count > 0 ? arrivals[0].ReceivedAtMs : 0);
        foreach (var arrival in arrivals)
        {
            await decoders.DecodeAsync(arrival, cancellation);
            await falls.StoreAsync(decoders.News, cancellation);
        }

        // A subject is only silent if the worker has seen everything that came.
        var now = Environment.TickCount64;
        if (now - timerAt >= TimerEveryMs)
        {
            timerAt = now;
            await (Feed.IsCaughtUp && LagMs < 1_000 ? decoders.OnTimerAsync(now, cancellation) : ValueTask.CompletedTask);
            await falls.StoreAsync(decoders.News, cancellation);
            await TendRepairsAsync(now, cancellation);
            await writer.WriteDueAsync(Feed.Done, now, cancellation);
        }

        // SQLite answers at once, so without this one partition that is catching up would keep its thread from the others.
        if (arrivals.Count > 0 && !Feed.IsCaughtUp)
        {
            await Task.Yield();
        }

        return arrivals.Count > 0;
    }

    private async Task TendRepairsAsync(long now, CancellationToken cancellation)
    {
        while (repaired.TryDequeue(out var repair))
        {
            await falls.StoreAsync(repair.News, cancellation);
            await writer.WriteAsync(repair, cancellation);
            repair.Stored.SetResult();
        }

        foreach (var finished in repairing.FindAll(repair => repair.Task.IsCompleted))
        {
            await finished.Task;
            repairing.Remove(finished);
            finished.Decoder.Late.Done();
            finished.Decoder.CheckpointChanged = true;
        }

        foreach (var decoder in decoders.All.Where(decoder => decoder.Late.IsDue(now)).Take(MostRepairsAtOnce - repairing.Count))
        {
            var (range, warmUpMs) = Repairs.Around(decoder.Late.Take(now), decoder.PositionMs, decoder.IsUnworn);
            var (key, settings) = (decoder.Subject.Key, decoder.RepairSettings);
            repairing.Add((decoder, Task.Run(() => RepairAsync(key, settings, range, warmUpMs), cancellation)));
        }
    }

    private async Task RepairAsync(int subjectKey, Recognition.RecognizerSettings settings, (long, long) range, long warmUpMs)
    {
        try
        {
            await StoreAsync(await services.GetRequiredService<Repairs>().DecodeAsync(subjectKey, settings, range, warmUpMs, ended.Token));
        }
        catch (Exception failure) when (!Database.IsFailure(failure) && !ended.IsCancellationRequested)
        {
            LogNoRepair(failure, subjectKey);
        }
    }

    [LoggerMessage(402, LogLevel.Warning, "Partition {Partition} stopped, and goes on from its checkpoint: {Cause}")]
    private partial void LogEnded(Exception? failure, int partition, string cause);

    [LoggerMessage(403, LogLevel.Warning, "Partition {Partition} has no bus, and reads from the journal: {Cause}")]
    private partial void LogNoBus(int partition, string cause);

    [LoggerMessage(404, LogLevel.Error, "Late frames of subject {SubjectKey} could not be decoded, and are set aside")]
    private partial void LogNoRepair(Exception failure, int subjectKey);
}
