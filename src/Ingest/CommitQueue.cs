using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Messaging;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Ingest;

/// <summary>
/// What waits for a commit. Old frames have a lane of their own, of which each commit takes only a little, so that a backlog never
/// holds up live frames. Any thread may add; one loop takes.
/// </summary>
internal sealed class CommitQueue(LoadMeter liveLoad)
{
    private const int MostLiveFrames = 20_000;
    private const int MostBacklogFrames = 250_000;
    private const int LiveFramesACommit = 4_000;
    private const int BacklogFramesWhenIdle = 1_000;
    private const int BacklogFramesWhenBusy = 32;
    private const int BusyFramesASecond = 500;

    private readonly Channel<CommitJob> inbox = Channel.CreateUnbounded<CommitJob>(new UnboundedChannelOptions { SingleReader = true });
    private readonly Lane live = new();
    private readonly Lane backlog = new();

    public bool IsBusy => liveLoad.PerSecond > BusyFramesASecond;

    public bool IsFull => live.Frames > MostLiveFrames;

    public int Frames => live.Frames + backlog.Frames;

    public Task<Answer<FrameOutcome[]>> Add(List<JournalFrame> frames, bool isLive, bool holdsLive)
    {
        var fitsOneCommit = frames.Count <= LiveFramesACommit;
        var job = new CommitJob(frames, isLive && fitsOneCommit, holdsLive);
        LaneOf(job).CountIn(job);

        var backlogIsFull = !job.IsLive && backlog.Frames - job.FrameCount > MostBacklogFrames;
        if (backlogIsFull || !inbox.Writer.TryWrite(job))
        {
            Refuse(job, Refusal.Overloaded);
        }

        return job.Done;
    }

    /// <summary>Refuses further jobs. Those that wait are still handed out.</summary>
    public void Close() => inbox.Writer.TryComplete();

    /// <returns>False once the queue is closed and empty.</returns>
    public ValueTask<bool> WaitForJobsAsync()
    {
        if (live.Waiting.Count > 0 || backlog.Waiting.Count > 0)
        {
            return ValueTask.FromResult(true);
        }

        return inbox.Reader.WaitToReadAsync();
    }

    /// <summary>Takes out what the next commit holds. Each job must come back through <see cref="Advance"/> or be refused.</summary>
    public List<JobPart> Take()
    {
        while (inbox.Reader.TryRead(out var job))
        {
            LaneOf(job).Waiting.Enqueue(job);
        }

        var parts = new List<JobPart>();
        TakeLive(parts);
        TakeBacklog(parts);
        return parts;
    }

    /// <summary>Answers a job whose frames are all committed, and puts any other at the end of the backlog.</summary>
    public void Advance(CommitJob job)
    {
        if (job.FramesLeft > 0)
        {
            backlog.Waiting.Enqueue(job);
            return;
        }

        LaneOf(job).CountOut(job);
        job.Complete();
    }

    public void Refuse(CommitJob job, Refusal refusal)
    {
        LaneOf(job).CountOut(job);
        job.Refuse(refusal);
    }

    private Lane LaneOf(CommitJob job) => job.IsLive ? live : backlog;

    private void TakeLive(List<JobPart> parts)
    {
        var taken = 0;
        while (taken < LiveFramesACommit && live.Waiting.TryDequeue(out var job))
        {
            parts.Add(new JobPart(job, job.FrameCount));
            taken += job.FrameCount;
        }

        liveLoad.Add(taken);
    }

    private void TakeBacklog(List<JobPart> parts)
    {
        var room = IsBusy ? BacklogFramesWhenBusy : BacklogFramesWhenIdle;
        while (room > 0 && backlog.Waiting.TryDequeue(out var job))
        {
            var count = Math.Min(room, job.FramesLeft);
            parts.Add(new JobPart(job, count));
            room -= count;
        }
    }
}
