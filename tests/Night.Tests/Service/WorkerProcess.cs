using BsnCloud.Alerting;
using BsnCloud.Domain.Journal;
using BsnCloud.Inference;
using BsnCloud.Inference.Workers;
using BsnCloud.Storage;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Night.Tests.Service;

/// <summary>
/// The inference role. It takes leases and steps the workers in place of the coordinator, which would start them on the thread pool.
/// </summary>
internal sealed class WorkerProcess(Database database, ServiceLog log, Chance chance) : IDisposable
{
    private const long WorkerId = 1;

    /// <summary>A worker that is far behind needs several steps of the night to catch up, and the rules run meanwhile.</summary>
    private const int MostStepsATurn = 3;

    /// <summary>How often a free partition is taken in a turn. Partitions thus come back in any order.</summary>
    private const double ChanceOfTaking = 0.7;

    private readonly RoleProcess process = new(database, log, AddRole);
    private readonly Dictionary<PartitionWorker, Func<bool>> repairsAtRest = [];
    private Coordinator? coordinator;

    public RoleProcess Process => process;

    public bool IsCacheStale { get; set; } = true;

    private OwnedPartitions Owned => process.Get<OwnedPartitions>();

    public void Start()
    {
        coordinator = process.Jobs.OfType<Coordinator>().Single();
        process.Start();
    }

    public void Receive(Arrival arrival) => Owned[arrival.Partition]?.Feed.Receive(arrival);

    public void TakeTurn()
    {
        if (IsCacheStale)
        {
            IsCacheStale = !Survive(process.Jobs.OfType<CacheRefresher>().Single().OnceAsync);
        }

        Survive(TakeFreePartitionsAsync);
        Decode();
        if (coordinator is not null && Owned.All.Count() == Partitions.Count)
        {
            Survive(coordinator.OnceAsync);
        }
    }

    /// <summary>Runs the loops that are due, and the workers that it has.</summary>
    public void Decode()
    {
        process.Turns.RunReady();
        foreach (var worker in Owned.All.ToList())
        {
            if (Survive(() => StepAsync(worker)))
            {
                process.Turns.RunUntil(repairsAtRest[worker]);
            }
            else
            {
                Owned[worker.Lease.Partition] = null;
            }
        }
    }

    public void Dispose() => process.Dispose();

    private static void AddRole(IServiceCollection services, IConfiguration configuration) =>
        services.AddBsnInference(configuration).AddBsnAlertRules(configuration);

    private static async Task StepAsync(PartitionWorker worker)
    {
        for (var step = 0; step < MostStepsATurn; step++)
        {
            if (!await worker.StepAsync())
            {
                return;
            }
        }
    }

    private async Task TakeFreePartitionsAsync()
    {
        if (Owned.All.Count() == Partitions.Count)
        {
            return;
        }

        var roster = process.Get<WorkerRoster>();
        await roster.JoinAsync(alone: true, CancellationToken.None);
        foreach (var lease in await roster.LeasesAsync(CancellationToken.None))
        {
            var isWanted = Owned[lease.Partition] is null && chance.Of(ChanceOfTaking);
            if (isWanted && await roster.TransferAsync(lease, WorkerId, CancellationToken.None) is { } taken)
            {
                await LoadAsync(process.Get<PartitionWorkerFactory>().Create(taken));
            }
        }
    }

    private async Task LoadAsync(PartitionWorker worker)
    {
        try
        {
            await worker.LoadAsync();
        }
        catch (Exception failure) when (!Database.IsFailure(failure))
        {
            log.Note($"Partition {worker.Lease.Partition} cannot be loaded: {failure.Message}");
            return;
        }

        repairsAtRest[worker] = worker.RepairsAtRest();
        Owned[worker.Lease.Partition] = worker;
    }

    /// <summary>Whatever a step throws ends its worker and not the process, as in the service.</summary>
    private bool Survive(Func<Task> work)
    {
        var task = process.Turns.Start(work);
        process.Turns.RunUntil(() => task.IsCompleted);
        if (task.Exception?.GetBaseException() is { } failure and not LeaseLostException && !Database.IsFailure(failure))
        {
            log.Note($"A worker ended: {failure}");
        }

        return task.IsCompletedSuccessfully;
    }
}
