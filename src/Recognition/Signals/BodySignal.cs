using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;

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

    public long StartMs { get; private set; }

    public long EndMs => StartMs + TickMs;

    /// <summary>The part of the tick that frames cover; empty in a gap.</summary>
    public (long FromMs, long ToMs) Covered { get; private set; }

    /// <summary>The end of the signal that has been read.</summary>
    public long ReadUntilMs { get; private set; }

    /// <summary>Whether the tick holds any measured value.</summary>
    public bool HasData { get; private set; }

    public void Take(long startMs, IReadOnlyList<Frame> frames)
    {
        (StartMs, HasData) = (startMs, false);
        var (fromMs, toMs) = (EndMs, startMs);
        Frames.Clear();
        for (var i = 0; i < frames.Count && frames[i].StartMs < EndMs; i++)
        {
            var (frame, frameEndMs) = (frames[i], frames[i].EndMs);
            if (frameEndMs > startMs)
            {
                (fromMs, toMs) = (Math.Min(fromMs, frame.StartMs), Math.Max(toMs, frameEndMs));
                Add(frame);
            }
        }

        foreach (var node in Nodes)
        {
            node.Acceleration.Close();
            node.Rotation?.Close();
            HasData |= node.Acceleration.IsPresent;
        }

        Covered = Frames.Count == 0 ? (startMs, startMs) : (Math.Max(fromMs, startMs), Math.Min(toMs, EndMs));
        ReadUntilMs = Frames.Count == 0 ? ReadUntilMs : Covered.ToMs;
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
        var (any, there) = (int.MaxValue, int.MaxValue);
        foreach (var node in Nodes)
        {
            any = Math.Min(any, node.Acceleration.EmptyTicks);
            there = node.Site == site && node.Acceleration.Age > 0 ? Math.Min(there, node.Acceleration.EmptyTicks) : there;
        }

        return there < int.MaxValue && there - any <= HeardWithinTicks;
    }

    /// <summary>The tilt code or state that a node sent for a moment of the present tick.</summary>
    public byte CodeAt(NodeTrack node, long timeMs, Func<NodeSignal, byte[]?> channel)
    {
        foreach (var frame in Frames)
        {
            var index = (int)Math.Floor((timeMs - frame.StartMs) * frame.RateHz / 1000);
            foreach (var signal in frame.Nodes)
            {
                if (signal.Node == node.Id && channel(signal) is { } codes && (uint)index < codes.Length
                    && codes[index] != NodeSignal.MissingCode)
                {
                    return codes[index];
                }
            }
        }

        return NodeSignal.MissingCode;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(ReadUntilMs);
        writer.WriteList(Nodes, static (to, node) =>
        {
            to.Write(node.Id);
            node.Save(to);
        });
    }

    public void Restore(BinaryReader reader)
    {
        ReadUntilMs = reader.Read7BitEncodedInt64();
        for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            Create(reader.ReadString()).Restore(reader);
        }
    }

    private void Add(Frame frame)
    {
        Frames.Add(frame);
        HasData |= frame.Links.Length > 0;
        foreach (var signal in frame.Nodes)
        {
            HasData |= signal.TiltCodes is not null || signal.States is not null;
            var node = Find(signal.Node);
            if (signal.Acceleration is { } acceleration)
            {
                node?.Acceleration.Add(acceleration, frame.StartMs - StartMs, frame.RateHz, zeroIsMissing: true);
            }

            if (signal.Rotation is { } rotation)
            {
                node?.EnsureRotation().Add(rotation, frame.StartMs - StartMs, frame.RateHz, zeroIsMissing: false);
            }
        }
    }

    private NodeTrack? Find(string id)
    {
        foreach (var node in Nodes)
        {
            if (node.Id == id)
            {
                return node;
            }
        }

        return Nodes.Count < (layout.SiteOf(id) is null ? MaxUnplacedNodes : MaxNodes) ? Create(id) : null;
    }

    private NodeTrack Create(string id)
    {
        Nodes.Add(new NodeTrack(id, layout.SiteOf(id), Mounting.Parse(layout.MountingOf(id)), Nodes.Count));
        return Nodes[^1];
    }
}
