using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>
/// Spreads the partitions over the live workers. Every worker works out the same answer from the roster, gives up what is
/// another's, and takes what is its own once that is free or its owner is dead.
/// </summary>
internal sealed partial class Coordinator(
    OwnedPartitions owned, WorkerRoster roster, Database database, IServiceProvider services, TimeProvider clock, ILogger<Coordinator> logger)
    : Repeater(TimeSpan.FromMilliseconds(500), clock, logger)
{
    /// <summary>
    /// After an outage of the database all workers look dead. Nobody takes another's lease until all could have beaten again.
    /// </summary>
    private const int BeatsBeforeTakingOver = 3;

    private readonly long id = Random.Shared.NextInt64(1, long.MaxValue);
    private bool joined;
    private int goodBeats;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        try
        {
            await Task.WhenAll(owned.All.ToList().Select(worker => ReleaseAsync(worker, cancellationToken)));
            await roster.LeaveAsync(id, cancellationToken);
        }
        catch (Exception failure) when (Database.IsFailure(failure) || failure is OperationCanceledException)
        {
            LogNoHandOver(failure.GetBaseException().Message);
        }
    }

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var beats = goodBeats;
        goodBeats = 0;
        await (joined ? Task.CompletedTask : roster.JoinAsync(alone: !database.IsPostgres, cancellation));
        joined = true;
        await roster.BeatAsync(id, owned.LagMs, cancellation);
        var alive = (await roster.AliveAsync(cancellation)).Select(worker => worker.Id).ToList();
        var leases = await roster.LeasesAsync(cancellation);
        var mayTakeOver = !database.IsPostgres || beats >= BeatsBeforeTakingOver;
        await Task.WhenAll(leases.Select(lease => FollowAsync(lease, alive, mayTakeOver, cancellation)));
        goodBeats = beats + 1;
    }

    private async Task FollowAsync(Lease lease, List<long> alive, bool mayTakeOver, CancellationToken cancellation)
    {
        var isOurs = alive.Count > 0 && alive[lease.Partition % alive.Count] == id;
        if (owned[lease.Partition] is { } worker)
        {
            if (worker.HasEnded || worker.Lease.Epoch != lease.Epoch)
            {
                owned[lease.Partition] = null;
                await worker.DisposeAsync();
            }
            else if (!isOurs)
            {
                await ReleaseAsync(worker, cancellation);
            }
        }
        else if (!isOurs)
        {
            await (lease.Owner == id ? roster.TransferAsync(lease, 0, cancellation) : Task.CompletedTask);
        }
        else if ((lease.Owner == 0 || lease.Owner == id || (mayTakeOver && !alive.Contains(lease.Owner)))
            && await roster.TransferAsync(lease, id, cancellation) is { } taken)
        {
            owned[lease.Partition] = new PartitionWorker(taken, services);
            LogTaken(lease.Partition);
        }
    }

    private async Task ReleaseAsync(PartitionWorker worker, CancellationToken cancellation)
    {
        await worker.HandOverAsync();
        await worker.DisposeAsync();
        owned[worker.Lease.Partition] = null;
        await roster.TransferAsync(worker.Lease, 0, cancellation);
    }

    [LoggerMessage(405, LogLevel.Debug, "This worker now decodes partition {Partition}")]
    private partial void LogTaken(int partition);

    [LoggerMessage(
        406, LogLevel.Warning, "The partitions could not be handed over, so the next worker decodes their last seconds again: {Cause}")]
    private partial void LogNoHandOver(string cause);
}
