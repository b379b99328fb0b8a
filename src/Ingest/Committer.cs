using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Ingest;

/// <summary>Commits whatever gathered during the commit before, and then sends it on the bus.</summary>
internal sealed partial class Committer(
    JournalWriter journal, FrameSender bus, WorkerLag lag, IngestMetrics metrics, TimeProvider clock, ILogger<Committer> logger)
    : BackgroundService
{
    /// <summary>A commit costs as much as a hundred frames, so under load they are spaced out. An idle service never waits.</summary>
    private static readonly TimeSpan BusyPace = TimeSpan.FromMilliseconds(30);

    /// <summary>Workers that are further behind need the processor time that close commits would take.</summary>
    private static readonly TimeSpan PacedFromLag = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(10);

    private readonly CommitQueue queue = new(new LoadMeter(clock));
    private bool failing;

    public bool IsBusy => queue.IsBusy;

    public bool IsFull => queue.IsFull;

    /// <summary>Ends once the frames are durable. A refusal may leave some stored, which is harmless: a resend changes nothing.</summary>
    public Task<Answer<FrameOutcome[]>> CommitAsync(List<JournalFrame> frames, bool isLive) => queue.Add(frames, isLive);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        metrics.ObserveQueue(() => queue.Frames);
        await using var closing = stoppingToken.Register(queue.Close);
        while (await queue.WaitForJobsAsync())
        {
            var started = clock.ElapsedNow();
            await CommitPartsAsync(queue.Take());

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

    private async Task CommitPartsAsync(List<JobPart> parts)
    {
        var frames = FramesOf(parts);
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

        failing = false;
        metrics.RecordCommit(clock.ElapsedNow() - started);
        foreach (var arrival in commit.Arrivals)
        {
            bus.Send(arrival);
        }

        HandOut(parts, commit.Outcomes);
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
        if (!failing)
        {
            LogFailing(failure.GetBaseException().Message);
        }

        failing = true;
        foreach (var part in parts)
        {
            queue.Refuse(part.Job, Refusal.NoDatabase);
        }
    }

    [LoggerMessage(300, LogLevel.Error, "Frames cannot be committed, and are refused until they can: {Cause}")]
    private partial void LogFailing(string cause);
}
