using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>
/// Stands between a subject's devices and their recognizer, so that a wrong clock costs no fall. Each node's offset keeps its
/// signal unbroken, and abreast of the others, in the recognizer's time. <see cref="Shift"/> takes that time to ours. With right
/// clocks all of them are zero.
/// </summary>
internal sealed class SubjectClock
{
    /// <summary>A date that is no further ahead than this is believed.</summary>
    public static readonly TimeSpan MostAhead = TimeSpan.FromSeconds(2.5);

    private const int MostNodes = 32;

    /// <summary>Up to this much steady lag is taken for delay on the way, and more for a clock that is behind.</summary>
    private static readonly TimeSpan MostBehind = TimeSpan.FromSeconds(5);

    /// <summary>The sequencer can wait for a node that is no further behind the others than this.</summary>
    private static readonly TimeSpan MostApart = TimeSpan.FromSeconds(3);

    /// <summary>A backlog must gain on the present by a sixth, or it counts as live.</summary>
    private static readonly TimeSpan SureAfter = TimeSpan.FromSeconds(5.5);

    /// <summary>A node that was heard longer ago has no say in what the time is.</summary>
    private static readonly TimeSpan HeardWithin = TimeSpan.FromSeconds(12);

    private readonly List<NodeStream> streams = [];

    /// <summary>The end of the latest signal that the recognizer has been given.</summary>
    public MeasuredTime Frontier { get; private set; }

    /// <summary>Added to the recognizer's time to give the time that history and alerts show.</summary>
    public TimeSpan Shift { get; private set; }

    /// <summary>The offset of the node that was heard last.</summary>
    public TimeSpan Offset => streams.MaxBy(stream => stream.HeardAt)?.Offset ?? TimeSpan.Zero;

    /// <summary>As of the last <see cref="Settle"/>.</summary>
    public bool IsHolding { get; private set; }

    public bool WasDisturbed => Shift != TimeSpan.Zero || streams.Exists(static stream => stream.WasDisturbed);

    public static SubjectClock Read(BinaryReader reader)
    {
        var clock = new SubjectClock { Frontier = new MeasuredTime(reader.ReadInt64()), Shift = new TimeSpan(reader.ReadInt64()) };
        clock.streams.AddRange(reader.ReadList(NodeStream.Read));
        clock.IsHolding = clock.streams.Exists(stream => stream.IsHolding);
        return clock;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Frontier.UnixMs);
        writer.Write(Shift.Ticks);
        writer.WriteList(streams, static (to, stream) => stream.Write(to));
    }

    public NodeStream? Find(string node)
    {
        foreach (var stream in streams)
        {
            if (stream.Node == node)
            {
                return stream;
            }
        }

        return null;
    }

    /// <summary>How far the node's clock is behind ours; negative when it is ahead.</summary>
    public TimeSpan ErrorOf(NodeStream stream) => stream.Offset + Shift;

    public void Forget(string node) => streams.RemoveAll(stream => stream.Node == node);

    /// <summary>Adds to <paramref name="placed"/> what can be decoded now, which may include pieces that were held.</summary>
    public void Take(Piece piece, List<Placed> placed)
    {
        var frame = piece.Frame;
        if (CommonOffset(piece) is { } offset)
        {
            foreach (var signal in frame.Nodes)
            {
                StreamOf(signal, piece)?.Pass(signal, piece);
            }

            placed.Add(piece.PlacedAt(offset));
            return;
        }

        // Links go with the first node.
        var links = frame.Links;
        foreach (var signal in frame.Nodes)
        {
            var part = piece with { Frame = frame with { Nodes = [signal], Links = links } };
            links = [];
            if (StreamOf(signal, piece) is { } stream)
            {
                stream.Take(part, placed);
            }
            else
            {
                placed.Add(part.PlacedAt(Offset));
            }
        }
    }

    /// <summary>At the end of each arrival, and as time passes while pieces are held.</summary>
    public void Settle(ReceivedTime now, List<Placed> placed)
    {
        IsHolding = false;
        foreach (var stream in streams)
        {
            stream.Settle(now, placed);
            Frontier = MeasuredTime.Max(Frontier, stream.Until);
            if (stream.IsHolding)
            {
                IsHolding = true;
            }
        }

        if (AreAllRight())
        {
            return;
        }

        if (streams.Exists(HasOutrunRealTime))
        {
            BelieveDatesAgain(now, placed);
        }

        if (Leader(now) is { LiveLag: { } lag } leader)
        {
            KeepAbreast(lag, now);
            CatchUpWithFrontier(leader);
            FollowClock(leader);
        }
    }

    private static bool IsBelievable(TimeSpan lag) => lag >= -MostAhead && lag <= MostBehind;

    private static bool WasHeardLately(NodeStream stream, ReceivedTime now) => (now - stream.HeardAt).Duration() <= HeardWithin;

    /// <summary>The usual case, which is checked for every frame: nothing is corrected, and nothing needs to be.</summary>
    private bool AreAllRight()
    {
        foreach (var stream in streams)
        {
            var isOnTime = stream.LiveLag is not { } lag || lag.Duration() <= MostApart / 2;
            if (!isOnTime || stream.Offset != TimeSpan.Zero || Frontier - stream.Until > MostApart)
            {
                return false;
            }
        }

        return Shift == TimeSpan.Zero;
    }

    /// <summary>Null when the frame's nodes have to go their own ways.</summary>
    private TimeSpan? CommonOffset(Piece piece)
    {
        TimeSpan? common = null;
        foreach (var signal in piece.Frame.Nodes)
        {
            if (StreamOf(signal, piece) is not { } stream)
            {
                continue;
            }

            common ??= stream.Offset;
            if (!stream.Passes(piece) || stream.Offset != common)
            {
                return null;
            }
        }

        return common ?? Offset;
    }

    /// <summary>Null for a signal without samples, and for a sender that invents node ids.</summary>
    private NodeStream? StreamOf(NodeSignal signal, Piece piece)
    {
        if (signal.SampleCount == 0)
        {
            return null;
        }

        var stream = Find(signal.Node);
        if (stream is null && streams.Count < MostNodes)
        {
            // A new node whose date is not right is likely to share its clock with the others.
            var hasRightDate = IsBelievable(piece.ReceivedAt.AsMeasured() - piece.End);
            stream = new NodeStream(signal.Node, hasRightDate ? -Shift : Offset);
            streams.Add(stream);
        }

        return stream;
    }

    /// <summary>A correction has put its signal in the future, so what was taken for a wrong clock was a delay.</summary>
    private bool HasOutrunRealTime(NodeStream stream) =>
        ErrorOf(stream) > MostAhead && stream.Until + Shift - stream.HeardAt.AsMeasured() > MostBehind;

    private void BelieveDatesAgain(ReceivedTime now, List<Placed> placed)
    {
        var outrun = streams.FindAll(HasOutrunRealTime);
        var othersGoOn = streams.Exists(stream => WasHeardLately(stream, now) && !outrun.Contains(stream));
        if (!othersGoOn)
        {
            Shift -= outrun.Min(ErrorOf);
        }

        foreach (var stream in outrun)
        {
            stream.Move(-ErrorOf(stream));
            stream.DoubtPace(placed);
        }
    }

    /// <summary>The live node whose signal is furthest on.</summary>
    private NodeStream? Leader(ReceivedTime now)
    {
        NodeStream? leader = null;
        foreach (var stream in streams)
        {
            if (stream.LiveLag is { } lag && WasHeardLately(stream, now) && !(leader?.LiveLag <= lag))
            {
                leader = stream;
            }
        }

        return leader;
    }

    private void KeepAbreast(TimeSpan leadersLag, ReceivedTime now)
    {
        foreach (var stream in streams)
        {
            if (stream.LiveLag - leadersLag is { } behind && behind > MostApart && stream.HeardAt == now)
            {
                stream.Move(behind);
            }
        }
    }

    /// <summary>Frames from a clock that was ahead have carried the recognizer past the live ones, and it cannot go back.</summary>
    private void CatchUpWithFrontier(NodeStream leader)
    {
        var behind = Frontier - leader.Until;
        var setByAnother = streams.Exists(stream => stream.Until == Frontier && WasHeardLately(stream, leader.HeardAt));
        if (behind <= MostApart || setByAnother || !leader.IsSteadyFor(TimeSpan.Zero))
        {
            return;
        }

        Shift -= behind;
        foreach (var stream in streams.Where(stream => stream.Until < Frontier - MostApart))
        {
            stream.Move(behind);
        }
    }

    private void FollowClock(NodeStream leader)
    {
        if (leader.LiveLag is not { } lag || !leader.IsSteadyFor(SureAfter) || IsBelievable(lag - Shift))
        {
            return;
        }

        var hasRightDates = IsBelievable(lag + leader.Offset);
        Shift = hasRightDates ? -leader.Offset : TimeSpan.FromSeconds(Math.Floor(lag.TotalSeconds));
    }
}
