using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Signals;

/// <summary>All of a subject's nodes on one clock, a tick at a time. Ticks lie on whole half seconds of measured time.</summary>
internal sealed class BodySignal(BodyLayout layout)
{
    public const int TickMs = 500;

    /// <summary>Bounds the state of a subject whose sender invents node ids.</summary>
    private const int MaxNodes = 64;
    private const int MaxUnplacedNodes = 16;
    private const int HeardWithinTicks = 10;

    public List<NodeTrack> Nodes { get; } = [];

    /// <summary>The frames that overlap the present tick.</summary>
    public List<Frame> Frames { get; } = [];

    public MeasuredTime Start { get; private set; }

    public MeasuredTime End => Start.PlusMs(TickMs);

    /// <summary>The part of the tick that frames cover; empty in a gap.</summary>
    public MeasuredRange Covered { get; private set; }

    /// <summary>The end of the signal that has been read.</summary>
    public MeasuredTime ReadUntil { get; private set; }

    /// <summary>Whether the tick holds any measured value.</summary>
    public bool HasData { get; private set; }

    /// <summary>Moves on to the tick that begins at <paramref name="start"/>.</summary>
    /// <param name="frames">Sorted by start.</param>
    public void Take(MeasuredTime start, IReadOnlyList<Frame> frames)
    {
        Start = start;
        HasData = false;
        Frames.Clear();
        var earliest = End;
        var latest = Start;
        for (var i = 0; i < frames.Count && frames[i].Start < End; i++)
        {
            var frame = frames[i];
            var frameEnd = frame.End;
            if (frameEnd > Start)
            {
                earliest = MeasuredTime.Min(earliest, frame.Start);
                latest = MeasuredTime.Max(latest, frameEnd);
                Add(frame);
            }
        }

        CloseTracks();
        if (Frames.Count == 0)
        {
            Covered = new MeasuredRange(Start, Start);
            return;
        }

        Covered = new MeasuredRange(MeasuredTime.Max(earliest, Start), MeasuredTime.Min(latest, End));
        ReadUntil = Covered.To;
    }

    public NodeTrack? Find(string id)
    {
        foreach (var node in Nodes)
        {
            if (node.Id == id)
            {
                return node;
            }
        }

        return null;
    }

    /// <summary>The first node at the site whose signal is present.</summary>
    public NodeTrack? At(Site site)
    {
        foreach (var node in Nodes)
        {
            if (node.Site == site && node.Acceleration.IsPresent)
            {
                return node;
            }
        }

        return null;
    }

    /// <summary>Whether a node at the site was among the last to send samples.</summary>
    public bool Hears(Site site)
    {
        var shortestSilence = int.MaxValue;
        foreach (var node in Nodes)
        {
            shortestSilence = Math.Min(shortestSilence, node.Acceleration.EmptyTicks);
        }

        foreach (var node in Nodes)
        {
            var hasSent = node.Acceleration.Age > 0;
            var ticksBehind = node.Acceleration.EmptyTicks - shortestSilence;
            if (node.Site == site && hasSent && ticksBehind <= HeardWithinTicks)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The tilt code or state that a node sent for a moment of the present tick.</summary>
    public byte CodeAt(NodeTrack node, MeasuredTime moment, Func<NodeSignal, byte[]?> channel)
    {
        foreach (var frame in Frames)
        {
            var index = (int)Math.Floor(moment.MsSince(frame.Start) * frame.RateHz / 1000);
            foreach (var sent in frame.Nodes)
            {
                if (sent.Node == node.Id && channel(sent) is { } codes && HasCode(codes, index))
                {
                    return codes[index];
                }
            }
        }

        return NodeSignal.MissingCode;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(ReadUntil.UnixMs);
        writer.WriteList(Nodes, static (to, node) =>
        {
            to.Write(node.Id);
            node.Save(to);
        });
    }

    public void Restore(BinaryReader reader, byte version)
    {
        ReadUntil = new MeasuredTime(reader.Read7BitEncodedInt64());
        var count = reader.Read7BitEncodedInt();
        for (var i = 0; i < count; i++)
        {
            var node = Create(reader.ReadString());
            node.Restore(reader, version);
        }
    }

    private static bool HasCode(byte[] codes, int index) => index >= 0 && index < codes.Length && codes[index] != NodeSignal.MissingCode;

    private void Add(Frame frame)
    {
        Frames.Add(frame);
        if (frame.Links.Length > 0)
        {
            HasData = true;
        }

        foreach (var sent in frame.Nodes)
        {
            if (sent.TiltCodes is not null || sent.States is not null)
            {
                HasData = true;
            }

            var node = Find(sent.Node) ?? CreateIfRoom(sent.Node);
            node?.Add(sent, frame.Start.MsSince(Start), frame.RateHz);
        }
    }

    private void CloseTracks()
    {
        foreach (var node in Nodes)
        {
            node.CloseTick(Start);
            if (node.Acceleration.IsPresent)
            {
                HasData = true;
            }
        }
    }

    private NodeTrack? CreateIfRoom(string id)
    {
        var room = layout.SiteOf(id) is null ? MaxUnplacedNodes : MaxNodes;
        return Nodes.Count < room ? Create(id) : null;
    }

    private NodeTrack Create(string id)
    {
        var node = new NodeTrack(id, layout.SiteOf(id), Mounting.Parse(layout.MountingOf(id)), Nodes.Count);
        Nodes.Add(node);
        return node;
    }
}
