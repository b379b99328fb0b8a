using System.Diagnostics;
using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Messaging;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Ingest;

/// <summary>
/// Commits whatever gathered during the commit before, and then sends it on the bus. Old frames have a lane of their own, of
/// which each commit takes only a little, so that a backlog never holds up live frames.
/// </summary>
internal sealed partial class Committer(
    JournalWriter journal, FrameSender bus, WorkerLag lag, IngestMetrics metrics, ILogger<Committer> logger)
    : BackgroundService
{
    private const int MostLiveFrames = 20_000;
    private const int MostBacklogFrames = 250_000;
    private const int LiveFramesACommit = 4_000;
    private const int BacklogFramesWhenIdle = 1_000;
    private const int BacklogFramesWhenBusy = 32;
    private const int BusyFramesASecond = 500;

    /// <summary>A commit costs as much as a hundred frames, so under load they are spaced out. An idle service never waits.</summary>
    private static readonly TimeSpan BusyPace = TimeSpan.FromMilliseconds(30);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(10);

    private readonly Channel<Job> inbox = Channel.CreateUnbounded<Job>(new UnboundedChannelOptions { SingleReader = true });
    private readonly Queue<Job> live = new();
    private readonly Queue<Job> backlog = new();
    private readonly LoadMeter load = new();
    private int liveFrames;
    private int backlogFrames;
    private bool failing;

    public bool IsBusy => load.PerSecond > BusyFramesASecond;

    public bool IsFull => liveFrames > MostLiveFrames;

    /// <summary>Ends once the frames are durable. A refusal may leave some stored, which is harmless: a resend changes nothing.</summary>
    public Task<(FrameOutcome[]? Outcomes, Refusal? Refusal)> CommitAsync(List<JournalFrame> frames, bool isLive)
    {
        var job = new Job(frames, isLive && frames.Count <= LiveFramesACommit);
        Interlocked.Add(ref job.IsLive ? ref liveFrames : ref backlogFrames, frames.Count);
        if ((!job.IsLive && backlogFrames - frames.Count > MostBacklogFrames) || !inbox.Writer.TryWrite(job))
        {
            Finish(job, Refusal.Overloaded);
        }

        return job.Done.Task;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        metrics.ObserveQueue(() => liveFrames + backlogFrames);
        await using var closing = stoppingToken.Register(() => inbox.Writer.TryComplete());
        while (live.Count + backlog.Count > 0 || await inbox.Reader.WaitToReadAsync(CancellationToken.None))
        {
            var started = Stopwatch.GetTimestamp();
            while (inbox.Reader.TryRead(out var job))
            {
                (job.IsLive ? live : backlog).Enqueue(job);
            }

            await CommitAsync(Gather());
            if ((IsBusy || lag.Milliseconds > 1_000) && BusyPace - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } rest)
            {
                await Task.Delay(rest, CancellationToken.None);
            }
        }
    }

    private List<(Job Job, int Count)> Gather()
    {
        var (parts, count) = (new List<(Job, int)>(), 0);
        while (count < LiveFramesACommit && live.TryDequeue(out var job))
        {
            parts.Add((job, job.Frames.Count));
            count += job.Frames.Count;
        }

        load.Add(count);
        for (var room = IsBusy
            ? BacklogFramesWhenBusy
            : BacklogFramesWhenIdle; room > 0 && backlog.TryDequeue(out var job); room -= parts[^1].Item2)
        {
            parts.Add((job, Math.Min(room, job.Frames.Count - job.Committed)));
        }

        return parts;
    }

    private async Task CommitAsync(List<(Job Job, int Count)> parts)
    {
        var frames = new List<JournalFrame>(parts.Sum(part => part.Count));
        parts.ForEach(part =>
            frames.AddRange(
                System.Runtime.InteropServices.CollectionsMarshal.AsSpan(part.Job.Frames).Slice(part.Job.Committed, part.Count)));
        using var trace = IngestMetrics.Traces.StartActivity("commit")?.SetTag("bsn.frames", frames.Count);
        using var limit = new CancellationTokenSource(GiveUpAfter);
        var started = Stopwatch.GetTimestamp();
        JournalCommit commit;
        try
        {
            commit = await journal.AppendAsync(frames, TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds(), limit.Token);
        }
        catch (Exception failure)
        {
            if (!failing)
            {
                LogFailing(failure.GetBaseException().Message);
            }

            failing = true;
            parts.ForEach(part => Finish(part.Job, Refusal.NoDatabase));
            return;
        }

        failing = false;
        metrics.CommitSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
        foreach (var arrival in commit.Arrivals)
        {
            bus.Send(arrival);
        }

        var next = 0;
        foreach (var (job, count) in parts)
        {
            for (var end = next + count; next < end; next++)
            {
                job.Outcomes[job.Committed++] = commit.Outcomes[next];
            }

            if (job.Committed < job.Frames.Count)
            {
                backlog.Enqueue(job);
            }
            else
            {
                Finish(job, null);
            }
        }
    }

    private void Finish(Job job, Refusal? refusal)
    {
        Interlocked.Add(ref job.IsLive ? ref liveFrames : ref backlogFrames, -job.Frames.Count);
        job.Done.SetResult((refusal is null ? job.Outcomes : null, refusal));
    }

    [LoggerMessage(300, LogLevel.Error, "Frames cannot be committed, and are refused until they can: {Cause}")]
    private partial void LogFailing(string cause);

    private sealed class Job(List<JournalFrame> frames, bool isLive)
    {
        public List<JournalFrame> Frames => frames;

        public bool IsLive => isLive;

        public FrameOutcome[] Outcomes { get; } = new FrameOutcome[frames.Count];

        public int Committed { get; set; }

        public TaskCompletionSource<(FrameOutcome[]?, Refusal?)> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
