using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Space;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Ingest;

/// <summary>Commits whatever gathered during the commit before, and then sends it on the bus.</summary>
internal sealed partial class Committer(
    JournalWriter journal,
    FrameSender bus,
    WorkerLag lag,
    SpaceGate space,
    IntakeLog log,
    IngestMetrics metrics,
    TimeProvider clock,
    ILogger<Committer> logger) : BackgroundService
{
    /// <summary>A commit costs as much as a hundred frames, so under load they are spaced out. An idle service never waits.</summary>
    private static readonly TimeSpan BusyPace = TimeSpan.FromMilliseconds(30);

    /// <summary>Workers that are further behind need the processor time that close commits would take.</summary>
    private static readonly TimeSpan PacedFromLag = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(10);

    private readonly CommitQueue queue = new(new LoadMeter(clock));
    private volatile bool failing;

    public bool IsBusy => queue.IsBusy;

    public bool IsFull => queue.IsFull;

    /// <summary>Ends once the frames are durable. A refusal may leave some stored, which is harmless: a resend changes nothing.</summary>
    public Task<Answer<FrameOutcome[]>> CommitAsync(List<JournalFrame> frames, bool isLive, bool holdsLive) =>
        queue.Add(frames, isLive, holdsLive);

    public void NoteSuccess()
    {
        failing = false;
        log.Note(IntakeOutcome.Committed);
    }

    /// <param name="ofLive">Whether the commit held live frames, or stood for them.</param>
    public void NoteFailure(Exception failure, bool ofLive)
    {
        if (!failing)
        {
            LogFailing(failure.GetBaseException().Message);
        }

        failing = true;
        var isDiskFull = SpaceGate.IsDiskFull(failure);
        if (isDiskFull)
        {
            space.NoteDiskFull();
        }

        if (ofLive)
        {
            log.Note(isDiskFull ? IntakeOutcome.NoSpace : IntakeOutcome.Failed);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        metrics.ObserveQueue(() => queue.Frames);
        await using var closing = stoppingToken.Register(queue.Close);
        while (await queue.WaitForJobsAsync())
        {
            var started = clock.ElapsedNow();
            await CommitPartsAsync(RefuseWhatHasNoRoom(queue.Take()));

            var isUnderLoad = IsBusy || lag.Worst > PacedFromLag;
            var rest = BusyPace - (clock.ElapsedNow() - started);
            if (isUnderLoad && rest > TimeSpan.Zero)
            {
                await Task.Delay(rest, clock, CancellationToken.None);
            }
        }
    }

    private static List<JournalFrame> FramesOf(List<JobPart> parts)
    {
        var frames = new List<JournalFrame>(parts.Sum(part => part.Count));
        foreach (var (job, count) in parts)
        {
            frames.AddRange(job.NextFrames(count));
        }

        return frames;
    }

    /// <returns>The other parts. It is decided at each commit, so that one long backlog cannot take the reserve.</returns>
    private List<JobPart> RefuseWhatHasNoRoom(List<JobPart> parts)
    {
        var level = space.Level;
        if (level == SpaceLevel.Ample)
        {
            return parts;
        }

        var kept = new List<JobPart>(parts.Count);
        foreach (var part in parts)
        {
            if (level == SpaceLevel.Full)
            {
                log.Note(IntakeOutcome.NoSpace);
                queue.Refuse(part.Job, Refusal.NoSpace);
            }
            else if (part.Job.HoldsLive || part.Count == 0)
            {
                kept.Add(part);
            }
            else
            {
                queue.Refuse(part.Job, Refusal.NoSpaceForBacklog);
            }
        }

        return kept;
    }

    private async Task CommitPartsAsync(List<JobPart> parts)
    {
        var frames = FramesOf(parts);
        if (frames.Count == 0)
        {
            HandOut(parts, []);
            return;
        }

        using var trace = IngestMetrics.Traces.StartActivity("commit")?.SetTag("bsn.frames", frames.Count);
        using var limit = new Deadline(GiveUpAfter, clock, CancellationToken.None);
        var started = clock.ElapsedNow();
        JournalCommit commit;
        try
        {
            commit = await journal.AppendAsync(frames, clock.ReceivedNow(), limit.Token);
        }
        catch (Exception failure)
        {
            RefuseAll(parts, failure);
            return;
        }

        metrics.RecordCommit(clock.ElapsedNow() - started);
        foreach (var arrival in commit.Arrivals)
        {
            bus.Send(arrival);
        }

        NoteStored(commit.Arrivals);
        HandOut(parts, commit.Outcomes);
    }

    private void NoteStored(IReadOnlyList<Arrival> arrivals)
    {
        // A commit of nothing but duplicates writes nothing, and so proves nothing.
        if (arrivals.Count == 0)
        {
            return;
        }

        NoteSuccess();
        var frames = arrivals.Sum(arrival => arrival.Frames.Count);
        var signalBytes = arrivals.Sum(arrival => arrival.Frames.Sum(frame => (long)frame.Signal.Length));
        space.NoteCommitted(frames, signalBytes);
    }

    /// <param name="outcomes">One for each frame, in the order of the parts.</param>
    private void HandOut(List<JobPart> parts, IReadOnlyList<FrameOutcome> outcomes)
    {
        var first = 0;
        foreach (var (job, count) in parts)
        {
            for (var i = 0; i < count; i++)
            {
                job.Record(outcomes[first + i]);
            }

            first += count;
            queue.Advance(job);
        }
    }

    private void RefuseAll(List<JobPart> parts, Exception failure)
    {
        NoteFailure(failure, ofLive: parts.Exists(part => part.Job.HoldsLive));
        var refusal = SpaceGate.IsDiskFull(failure) ? Refusal.NoSpace : Refusal.NoDatabase;
        foreach (var part in parts)
        {
            queue.Refuse(part.Job, refusal);
        }
    }

    [LoggerMessage(300, LogLevel.Error, "Frames cannot be committed, and are refused until they can: {Cause}")]
    private partial void LogFailing(string cause);
}
