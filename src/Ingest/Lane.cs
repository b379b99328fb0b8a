namespace BsnCloud.Ingest;

/// <summary>Jobs of one urgency. Any thread may count frames in and out; only the committer's loop touches the queue.</summary>
internal sealed class Lane
{
    private int frames;

    public Queue<CommitJob> Waiting { get; } = new();

    /// <summary>Of all jobs that have no answer yet, whether or not they have reached the queue.</summary>
    public int Frames => frames;

    public void CountIn(CommitJob job) => Interlocked.Add(ref frames, job.FrameCount);

    public void CountOut(CommitJob job) => Interlocked.Add(ref frames, -job.FrameCount);
}
