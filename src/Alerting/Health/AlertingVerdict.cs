using BsnCloud.Domain.Time;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Alerting.Health;

/// <summary>Why a fall now would not be alerted.</summary>
/// <param name="Name">Stable, for programs.</param>
/// <param name="Cause">For people. Anybody may read it, so it names no host and no person.</param>
public sealed record AlertingFault(string Name, string Cause)
{
    internal static AlertingFault NoDatabase { get; } = new("database", "The database does not answer.");

    internal static AlertingFault NoSpace { get; } = new("disk_full", "The disk is full, so frames are refused.");

    internal static AlertingFault CommitFails { get; } = new("commit_fails", "The database does not store frames, so they are refused.");

    internal static AlertingFault NoCommit { get; } =
        new("no_commit", "Frames are not being taken in: no ingest process runs, or the database takes no writes.");

    internal static AlertingFault NoWorker { get; } = new("no_worker", "No worker is running, so frames are not analysed.");

    internal static AlertingFault Behind { get; } = new("behind", "The frames of some or all people are not being analysed in time.");

    internal static AlertingFault NoRules { get; } = new("rules", "The alert rules are not running.");

    internal static AlertingFault Overloaded { get; } =
        new("overloaded", "The service has more frames than it can handle, and refuses some.");
}

/// <summary>What the store says about the work that alerts rest on.</summary>
internal sealed record AlertingEvidence(IntakeTimes Intake, IReadOnlyList<WorkerBeat> Workers, AlertingProgress Progress);

/// <param name="Fault">The one nearest the root; null when a fall now would be alerted.</param>
/// <param name="DatabaseWorks">It answers, and refuses no frames.</param>
/// <param name="WorkersWork">Every partition is being decoded, if late, and the rules run.</param>
/// <param name="Lag">How far the slowest worker is behind.</param>
public sealed record AlertingVerdict(AlertingFault? Fault, bool DatabaseWorks, bool WorkersWork, TimeSpan Lag)
{
    /// <summary>Ingest commits at least every 2 s, and tells the other processes every second.</summary>
    private static readonly TimeSpan CommitWithin = TimeSpan.FromSeconds(6);

    private static readonly TimeSpan RefusalCountsFor = TimeSpan.FromSeconds(5);

    /// <summary>A busy partition trails by up to 4 s.</summary>
    private static readonly TimeSpan DecodedWithin = TimeSpan.FromSeconds(10);

    /// <summary>The rules run every 1 to 5 s, and their time is that of a run's start.</summary>
    private static readonly TimeSpan RulesWithin = TimeSpan.FromSeconds(15);

    public bool IsOutOfSpace => Fault == AlertingFault.NoSpace;

    internal static AlertingVerdict NoDatabase { get; } =
        new(AlertingFault.NoDatabase, DatabaseWorks: false, WorkersWork: false, TimeSpan.Zero);

    internal static AlertingVerdict Of(AlertingEvidence evidence, ReceivedTime now)
    {
        // Either way, because a clock that is set back must not keep old proof fresh.
        bool IsWithin(TimeSpan limit, ReceivedTime time) => (now - time).Duration() <= limit;

        var (intake, workers, progress) = evidence;
        var lag = TimeSpan.FromMilliseconds(workers.Select(worker => worker.LagMs).DefaultIfEmpty().Max());
        var isFull = IsWithin(RefusalCountsFor, intake.NoSpace);
        var commitFails = IsWithin(RefusalCountsFor, intake.Failed);
        var allDecoded = progress.DecodedUntil.All(time => IsWithin(DecodedWithin, time));
        var rulesRun = IsWithin(RulesWithin, progress.RulesRanAt);

        (bool Holds, AlertingFault Fault)[] rootsFirst =
        [
            (isFull, AlertingFault.NoSpace),
            (commitFails, AlertingFault.CommitFails),
            (!IsWithin(CommitWithin, intake.Committed), AlertingFault.NoCommit),
            (workers.Count == 0, AlertingFault.NoWorker),
            (!allDecoded, AlertingFault.Behind),
            (!rulesRun, AlertingFault.NoRules),
            (IsWithin(RefusalCountsFor, intake.Overloaded), AlertingFault.Overloaded),
        ];
        var fault = rootsFirst.Where(check => check.Holds).Select(check => check.Fault).FirstOrDefault();
        var isDecoding = workers.Count > 0 && (allDecoded || lag > DecodedWithin);
        return new AlertingVerdict(fault, DatabaseWorks: !isFull && !commitFails, WorkersWork: isDecoding && rulesRun, lag);
    }
}
