using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Decoding;

/// <summary>
/// Says how far a subject's frames may be decoded: at once as far as every node's signal is unbroken, and past a gap only
/// after a short wait.
/// </summary>
internal sealed class Sequencer
{
    /// <summary>Frames this near each other count as touching.</summary>
    public const int ToleranceMs = 250;

    private const int MostPatienceMs = 4_500;

    /// <summary>The stream of frames that carry links and no nodes.</summary>
    private const string LinksOnly = "";

    private static readonly TimeSpan GapWait = TimeSpan.FromSeconds(1.5);

    /// <summary>A backlog's first frames wait this long for earlier ones.</summary>
    private static readonly TimeSpan StartWait = TimeSpan.FromMilliseconds(300);

    /// <summary>Frames this old are in no hurry, so while more keep coming they wait for their neighbours, up to this long.</summary>
    private static readonly TimeSpan Unhurried = TimeSpan.FromSeconds(10);

    private readonly List<NodeStream> streams = [];
    private readonly List<WaitingFrame> waiting = [];

    /// <summary>Gaps before this have been waited for long enough.</summary>
    private MeasuredTime forced;

    /// <summary>Added to the wait for a subject whose nodes come apart, at different paces. Each frame wears a little off.</summary>
    private long patienceMs;

    /// <summary>Sorted by start. The recognizer takes off those that it has used up.</summary>
    public List<Frame> Pending { get; } = [];

    public ElapsedTime LastArrivalAt { get; private set; }

    public TimeSpan LastDuration { get; private set; }

    public bool IsWaiting => waiting.Count > 0;

    /// <param name="age">How long ago the frame's end was measured.</param>
    public void Add(Frame frame, TimeSpan age, ElapsedTime now)
    {
        var index = Pending.Count;
        while (index > 0 && Pending[index - 1].Start > frame.Start)
        {
            index--;
        }

        var end = frame.End;
        Pending.Insert(index, frame);
        waiting.Add(new WaitingFrame(end, now, IsStale: age > Unhurried));
        LastArrivalAt = now;
        LastDuration = end - frame.Start;

        patienceMs = Math.Max(patienceMs - 1, 0);
        if (frame.Nodes.Length < streams.Count)
        {
            BePatient(end.MsSince(frame.Start));
        }
    }

    /// <summary>A node that missed its turn by a little will probably do so again.</summary>
    public void NoteLate(Frame frame, long byMs)
    {
        if (byMs > MostPatienceMs)
        {
            return;
        }

        BePatient(byMs);
        foreach (var node in frame.Nodes)
        {
            Extend(node.Node, frame.Start, frame.End);
        }
    }

    /// <summary>The time up to which to decode now.</summary>
    public MeasuredTime Ready(ElapsedTime now)
    {
        if (AwaitsStartOfBacklog(now))
        {
            return MeasuredTime.Zero;
        }

        GiveUpOnGaps(now);
        ExtendStreams();

        var ready = streams.Count == 0 ? forced : MeasuredTime.MaxValue;
        foreach (var stream in streams)
        {
            ready = MeasuredTime.Min(ready, MeasuredTime.Max(stream.Until, forced));
        }

        StopWaitingUpTo(ready.PlusMs(ToleranceMs));
        return ready;
    }

    /// <summary>Forgets how far each node had come.</summary>
    public void Restart()
    {
        streams.Clear();
        waiting.Clear();
        forced = MeasuredTime.Zero;
    }

    /// <summary>After a restore: what follows must join on here, and the pending frames wait afresh.</summary>
    public void Resume(MeasuredTime position, ElapsedTime now)
    {
        forced = position;
        LastArrivalAt = now;
        waiting.AddRange(Pending.Select(frame => new WaitingFrame(frame.End, now, IsStale: true)));
    }

    private void BePatient(long ms) => patienceMs = Math.Clamp(ms, patienceMs, MostPatienceMs);

    private bool AwaitsStartOfBacklog(ElapsedTime now)
    {
        var hasStarted = streams.Count > 0 || forced != MeasuredTime.Zero;
        if (hasStarted || waiting is not [{ IsStale: true } first, ..])
        {
            return false;
        }

        return now - LastArrivalAt < StartWait && now - first.ArrivedAt < GapWait;
    }

    /// <summary>Moves past the frames that have waited long enough, and forgets the nodes that are left behind.</summary>
    private void GiveUpOnGaps(ElapsedTime now)
    {
        var wait = GapWait + TimeSpan.FromMilliseconds(patienceMs);
        var moreAreComing = now - LastArrivalAt < wait;
        foreach (var frame in waiting)
        {
            var allowed = frame.IsStale && moreAreComing ? Unhurried : wait;
            if (now - frame.ArrivedAt >= allowed)
            {
                forced = MeasuredTime.Max(forced, frame.End);
            }
        }

        for (var i = streams.Count - 1; i >= 0; i--)
        {
            if (streams[i].Until.PlusMs(ToleranceMs) < forced)
            {
                streams.RemoveAt(i);
            }
        }
    }

    private void ExtendStreams()
    {
        foreach (var frame in Pending)
        {
            foreach (var node in frame.Nodes)
            {
                if (node.SampleCount > 0)
                {
                    Extend(node.Node, frame.Start, frame.TimeOf(node.SampleCount));
                }
            }

            // Links only set the pace when there is nothing else.
            if (frame.Nodes.Length == 0)
            {
                Extend(LinksOnly, frame.Start, frame.End);
            }
        }
    }

    private void Extend(string node, MeasuredTime start, MeasuredTime end)
    {
        if (end <= forced)
        {
            return;
        }

        foreach (var stream in streams)
        {
            if (stream.Node != node)
            {
                continue;
            }

            if (start <= MeasuredTime.Max(stream.Until, forced).PlusMs(ToleranceMs))
            {
                stream.Until = MeasuredTime.Max(stream.Until, end);
            }

            return;
        }

        // The first node after a forced step must join on there. One that appears beside others starts where it starts.
        var mustJoin = streams.Count == 0 && forced != MeasuredTime.Zero;
        var leavesAGap = mustJoin && start > forced.PlusMs(Recognizer.TickMs + ToleranceMs);
        streams.Add(new NodeStream(node) { Until = leavesAGap ? forced : end });
    }

    private void StopWaitingUpTo(MeasuredTime time)
    {
        var kept = 0;
        for (var i = 0; i < waiting.Count; i++)
        {
            if (waiting[i].End > time)
            {
                waiting[kept] = waiting[i];
                kept++;
            }
        }

        waiting.RemoveRange(kept, waiting.Count - kept);
    }

    private readonly record struct WaitingFrame(MeasuredTime End, ElapsedTime ArrivedAt, bool IsStale);

    /// <summary>How far one node's signal is unbroken.</summary>
    private sealed class NodeStream(string node)
    {
        public string Node => node;

        public MeasuredTime Until { get; set; }
    }
}
