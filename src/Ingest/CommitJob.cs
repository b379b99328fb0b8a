using System.Runtime.InteropServices;
using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Ingest;

/// <summary>One payload's frames on their way into the journal. A backlog's take several commits.</summary>
internal sealed class CommitJob(List<JournalFrame> frames, bool isLive, bool holdsLive)
{
    private readonly FrameOutcome[] outcomes = new FrameOutcome[frames.Count];
    private readonly TaskCompletionSource<Answer<FrameOutcome[]>> done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int committed;

    public bool IsLive => isLive;

    /// <summary>Whether an alert may wait for one of its frames, in whichever lane it is.</summary>
    public bool HoldsLive => holdsLive;

    public int FrameCount => frames.Count;

    public int FramesLeft => frames.Count - committed;

    public Task<Answer<FrameOutcome[]>> Done => done.Task;

    public ReadOnlySpan<JournalFrame> NextFrames(int count) => CollectionsMarshal.AsSpan(frames).Slice(committed, count);

    /// <summary>Takes the outcome of the first frame that has none yet.</summary>
    public void Record(FrameOutcome outcome)
    {
        outcomes[committed] = outcome;
        committed++;
    }

    public void Complete() => done.SetResult(outcomes);

    public void Refuse(Refusal refusal) => done.SetResult(refusal);
}

/// <summary>So many of a job's next frames, which go into one commit.</summary>
internal readonly record struct JobPart(CommitJob Job, int Count);
