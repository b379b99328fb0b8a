using BsnCloud.Domain.Frames;

namespace BsnCloud.Inference.Decoding;

/// <summary>
/// Says how far a subject's frames may be decoded: at once as far as every node's signal is unbroken, and past a gap only
/// after a short wait. Its waits are in the machine's own time, as <see cref="Environment.TickCount64"/>.
/// </summary>
internal sealed class Sequencer
{
    /// <summary>Frames this near each other count as touching.</summary>
    public const int ToleranceMs = 250;

    private const int GapWaitMs = 1_500;
    private const int MostPatienceMs = 4_500;
    private const int StartWaitMs = 300;

    /// <summary>Frames this old are in no hurry, so while more keep coming they wait for their neighbours, up to this long.</summary>
    private const int UnhurriedMs = 10_000;

    private readonly List<Stream> streams = [];
    private readonly List<(long EndMs, long ArrivedAt, bool IsStale)> waiting = [];
    private long forcedMs;

    /// <summary>Added to the wait for a subject whose nodes come apart, at different paces.</summary>
    private long patienceMs;

    /// <summary>Sorted by start. The recognizer takes off those that it has used up.</summary>
    public List<Frame> Pending { get; } = [];

    public long LastArrivalAt { get; private set; }

    public long LastDurationMs { get; private set; }

    public bool IsWaiting => waiting.Count > 0;

    /// <param name="ageMs">How long ago the frame's end was measured.</param>
    public void Add(Frame frame, long ageMs, long now)
    {
        var at = Pending.Count;
        while (at > 0 && Pending[at - 1].StartMs > frame.StartMs)
        {
            at--;
        }

        Pending.Insert(at, frame);
        waiting.Add((frame.EndMs, now, ageMs > UnhurriedMs));
        (LastArrivalAt, LastDurationMs) = (now, frame.EndMs - frame.StartMs);
        patienceMs = Math.Max(patienceMs - 1, frame.Nodes.Length < streams.Count ? Math.Min(LastDurationMs, MostPatienceMs) : 0);
    }

    /// <summary>A node that missed its turn by a little will probably do so again.</summary>
    public void NoteLate(Frame frame, long byMs)
    {
        if (byMs <= MostPatienceMs)
        {
            patienceMs = Math.Min(MostPatienceMs, Math.Max(patienceMs, byMs));
            Array.ForEach(frame.Nodes, node => Extend(node.Node, frame.StartMs, frame.EndMs));
        }
    }

    /// <summary>The measured time up to which to decode now.</summary>
    public long Ready(long now)
    {
        var starting = streams.Count == 0 && forcedMs == 0;
        if (starting && waiting is [(_, var first, true), ..] && now - LastArrivalAt < StartWaitMs && now - first < GapWaitMs)
        {
            return 0;
        }

        var waitMs = GapWaitMs + patienceMs;
        foreach (var (endMs, arrivedAt, isStale) in waiting)
        {
            var overdue = now - arrivedAt >= waitMs && (!isStale || now - LastArrivalAt >= waitMs || now - arrivedAt >= UnhurriedMs);
            forcedMs = overdue ? Math.Max(forcedMs, endMs) : forcedMs;
        }

        streams.RemoveAll(stream => stream.UntilMs + ToleranceMs < forcedMs);
        foreach (var frame in Pending)
        {
            foreach (var node in frame.Nodes)
            {
                Extend(node.Node, frame.StartMs, node.SampleCount > 0 ? frame.TimeOf(node.SampleCount) : 0);
            }

            // Links only set the pace when there is nothing else.
            Extend("", frame.StartMs, frame.Nodes.Length == 0 ? frame.EndMs : 0);
        }

        var readyMs = streams.Count == 0 ? forcedMs : long.MaxValue;
        foreach (var stream in streams)
        {
            readyMs = Math.Min(readyMs, Math.Max(stream.UntilMs, forcedMs));
        }

        var kept = 0;
        for (var i = 0; i < waiting.Count; i++)
        {
            waiting[kept] = waiting[i];
            kept += waiting[i].EndMs > readyMs + ToleranceMs ? 1 : 0;
        }

        waiting.RemoveRange(kept, waiting.Count - kept);
        return readyMs;
    }

    /// <summary>Forgets how far each node had come.</summary>
    public void Restart()
    {
        streams.Clear();
        waiting.Clear();
        forcedMs = 0;
    }

    /// <summary>After a restore: what follows must join on here, and the pending frames wait afresh.</summary>
    public void Resume(long positionMs, long now)
    {
        (forcedMs, LastArrivalAt) = (positionMs, now);
        waiting.AddRange(Pending.Select(frame => (frame.EndMs, now, true)));
    }

    private void Extend(string node, long startMs, long endMs)
    {
        if (endMs <= forcedMs)
        {
            return;
        }

        foreach (var stream in streams)
        {
            if (stream.Node == node)
            {
                stream.UntilMs = startMs <= Math.Max(stream.UntilMs, forcedMs) + ToleranceMs
                    ? Math.Max(stream.UntilMs, endMs)
                    : stream.UntilMs;
                return;
            }
        }

        // The first node after a forced step must join on there. One that appears beside others starts where it starts.
        var joins = streams.Count > 0 || forcedMs == 0 || startMs <= forcedMs + Recognition.Recognizer.TickMs + ToleranceMs;
        streams.Add(new Stream(node) { UntilMs = joins ? endMs : forcedMs });
    }

    private sealed class Stream(string node)
    {
        public string Node => node;

        public long UntilMs { get; set; }
    }
}
