using BsnCloud.Alerting;
using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Subjects;
using BsnCloud.Ingest;
using BsnCloud.Messaging;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Workers;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Night.Tests.Service;

/// <summary>The real service as two processes on one store, and the switches that outages throw.</summary>
internal sealed class Pipeline : IDisposable
{
    /// <summary>The share of the bus's messages that are lost, so that workers also read from the journal.</summary>
    private const double BusLoss = 0.02;

    private readonly string folder;
    private readonly Chance chance;
    private readonly RoleProcess ingest;
    private WorkerProcess? worker;
    private List<Alert>? alerts;

    public Pipeline(TimeProvider clock, Chance chance)
    {
        this.chance = chance;
        var memory = Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath();
        folder = Path.Combine(memory, $"bsn-night-{Guid.NewGuid():N}");
        Log = new ServiceLog(clock);
        Database = SwitchedDatabase.Create(folder, clock);
        ingest = new RoleProcess(Database, Log, (services, configuration) => services.AddBsnIngest(configuration).AddBsnAlertLifeCycle());
    }

    public SwitchedDatabase Database { get; }

    public ServiceLog Log { get; }

    public bool IsFrozen { get; set; }

    /// <summary>As a dashboard knows them: read again whenever a change is announced.</summary>
    public IReadOnlyList<Alert> Alerts => alerts ??= ReadAlerts();

    public void Start()
    {
        Follow(ingest);
        ingest.Start();
        StartWorker();
    }

    public void StartWorker()
    {
        worker?.Dispose();
        worker = new WorkerProcess(Database, Log, chance);
        Follow(worker.Process);
        worker.Start();
    }

    /// <summary>The caller may give it further turns, and must dispose it.</summary>
    public WorkerProcess? TakeWorkerAway()
    {
        var taken = worker;
        worker = null;
        return taken;
    }

    /// <returns>Null when the payload is refused.</returns>
    public IngestReceipt? Send(ApiKey key, IReadOnlyList<Frame> frames) =>
        ingest.Turns.Get(() => ingest.Get<Intake>().AcceptAsync(key, BinaryFrames.Write(frames), CancellationToken.None)).Value;

    public void TakeTurns()
    {
        ingest.Turns.RunReady();
        var outbox = ingest.Get<FrameSender>().Outbox();
        while (outbox.TryRead(out var arrival))
        {
            if (!chance.Of(BusLoss))
            {
                worker?.Receive(arrival);
            }
        }

        if (!IsFrozen)
        {
            worker?.TakeTurn();
        }
    }

    /// <summary>The worker's cache is refreshed only after a change, because its polls would be half of a night's cost.</summary>
    public void Change(Subject subject, Action<Subject> change)
    {
        using var db = Database.Open();
        change(db.Subjects.Single(stored => stored.Key == subject.Key));
        ingest.Turns.Finish(() => db.SaveChangesAsync());
        worker?.IsCacheStale = true;
    }

    public void Acknowledge(Alert alert) =>
        ingest.Turns.Finish(() => ingest.Get<AlertLifeCycle>().AcknowledgeAsync(alert.Id, "Nurse", CancellationToken.None));

    public void Resolve(Alert alert) =>
        ingest.Turns.Finish(() => ingest.Get<AlertLifeCycle>().ResolveAsync(alert.Id, "Nurse", null, null, CancellationToken.None));

    public AlertingProgress ReadProgress() => ingest.Turns.Get(() => new ProgressStore(Database.Real).ReadAsync(CancellationToken.None));

    public List<Frame> ReadJournal(int subjectKey) => ingest.Turns.Get(
        () => ingest.Get<FrameJournal>().ReadAsync(subjectKey, MeasuredTime.Zero, MeasuredTime.MaxValue).ToListAsync().AsTask());

    public void Dispose()
    {
        worker?.Dispose();
        ingest.Dispose();
        Task.Run(() => Database.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        Directory.Delete(folder, recursive: true);
    }

    private void Follow(RoleProcess process) => process.Get<LiveFeed>().Subscribe<AlertsChanged>(_ => alerts = null);

    private List<Alert> ReadAlerts()
    {
        using var db = Database.Real.Open();
        var stored = db.Alerts.AsNoTracking().Include(alert => alert.Covers).ToList();
        return [.. stored.OrderBy(alert => alert.RaisedAt).ThenBy(alert => alert.SubjectKey)];
    }
}
