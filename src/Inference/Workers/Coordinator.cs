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
    OwnedPartitions owned,
    PartitionWorkerFactory factory,
    WorkerRoster roster,
    Database database,
    TimeProvider clock,
    ILogger<Coordinator> logger) : Repeater(TimeSpan.FromMilliseconds(500), clock, logger)
{
    /// <summary>
    /// After an outage of the database all workers look dead. Nobody takes another's lease until all could have beaten again.
    /// </summary>
    private const int BeatsBeforeTakingOver = 3;

    private readonly long id = Random.Shared.NextInt64(1, long.MaxValue);
    private bool hasJoined;
    private int beatsInARow;

    /// <summary>A SQLite store belongs to one process.</summary>
    private bool IsAlone => !database.IsPostgres;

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
        try
        {
            await BeatAsync(cancellation);
            beatsInARow++;
        }
        catch
        {
            beatsInARow = 0;
            throw;
        }
    }

    private async Task BeatAsync(CancellationToken cancellation)
    {
        if (!hasJoined)
        {
            await roster.JoinAsync(IsAlone, cancellation);
            hasJoined = true;
        }

        await roster.BeatAsync(id, owned.Lag, owned.Progress, cancellation);
        var beats = await roster.AliveAsync(cancellation);
        var alive = beats.Select(worker => worker.Id).ToList();
        var leases = await roster.LeasesAsync(cancellation);
        await Task.WhenAll(leases.Select(lease => FollowAsync(lease, alive, cancellation)));
    }

    private async Task FollowAsync(Lease lease, List<long> alive, CancellationToken cancellation)
    {
        var shouldBeOurs = alive.Count > 0 && alive[lease.Partition % alive.Count] == id;
        if (owned[lease.Partition] is { } worker)
        {
            await KeepOrEndAsync(worker, lease, shouldBeOurs, cancellation);
        }
        else if (shouldBeOurs && IsFree(lease, alive))
        {
            await TakeAsync(lease, cancellation);
        }
        else if (!shouldBeOurs && lease.Owner == id)
        {
            await roster.TransferAsync(lease, Lease.Nobody, cancellation);
        }
    }

    private bool IsFree(Lease lease, List<long> alive)
    {
        if (lease.Owner == Lease.Nobody || lease.Owner == id)
        {
            return true;
        }

        var mayTakeOver = IsAlone || beatsInARow >= BeatsBeforeTakingOver;
        return mayTakeOver && !alive.Contains(lease.Owner);
    }

    private async Task TakeAsync(Lease lease, CancellationToken cancellation)
    {
        if (await roster.TransferAsync(lease, id, cancellation) is not { } taken)
        {
            return;
        }

        var worker = factory.Create(taken);
        worker.Start();
        owned[lease.Partition] = worker;
        LogTaken(lease.Partition);
    }

    private async Task KeepOrEndAsync(PartitionWorker worker, Lease lease, bool shouldBeOurs, CancellationToken cancellation)
    {
        var hasLostTheLease = worker.Lease.Epoch != lease.Epoch;
        if (worker.HasEnded || hasLostTheLease)
        {
            owned[lease.Partition] = null;
            await worker.DisposeAsync();
        }
        else if (!shouldBeOurs)
        {
            await ReleaseAsync(worker, cancellation);
        }
    }

    private async Task ReleaseAsync(PartitionWorker worker, CancellationToken cancellation)
    {
        await worker.HandOverAsync();
        await worker.DisposeAsync();
        owned[worker.Lease.Partition] = null;
        await roster.TransferAsync(worker.Lease, Lease.Nobody, cancellation);
    }

    [LoggerMessage(405, LogLevel.Debug, "This worker now decodes partition {Partition}")]
    private partial void LogTaken(int partition);

    [LoggerMessage(
        406, LogLevel.Warning, "The partitions could not be handed over, so the next worker decodes their last seconds again: {Cause}")]
    private partial void LogNoHandOver(string cause);
}
