using System.Numerics;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>Whether one node is worn another way round than it should be, and which way is up then.</summary>
internal sealed class NodeTurn : INodeState
{
    public const string FaultKind = "turned";

    /// <summary>An <c>auto</c> mounting has no right way to go back to, so its turn is told for this long.</summary>
    private const long AutoToldForMs = 10 * 60_000;

    private static readonly float NearProper = Directions.Cos(50);

    private Vector3 properUp;

    public TurnEvidence Evidence { get; } = new();

    /// <summary>Null while the node is worn properly.</summary>
    public Vector3? FoundUp { get; private set; }

    /// <summary>Whether a turned node that reads this on an upright person has been put right.</summary>
    public bool IsPutRight(Vector3 up)
    {
        var nearness = Vector3.Dot(up, properUp);
        return FoundUp is { } found && nearness > NearProper && nearness > Vector3.Dot(up, found);
    }

    public void Begin(NodeTrack node, Vector3 up, MeasuredTime now)
    {
        if (FoundUp is null)
        {
            properUp = node.Orientation.Up;
        }

        FoundUp = up;
        Evidence.Clear();
        node.Orientation = Orientation.Unknown.WithUp(up);
        var since = node.Faults.Find(FaultKind)?.Since ?? now;
        node.Faults.Set(new NodeFault(FaultKind, since, HidesFalls: false, CauseFor(node)));
    }

    public void End(NodeTrack node)
    {
        FoundUp = null;
        Evidence.Clear();
        node.Faults.Clear(FaultKind);
        if (node.Mounting.Up is not null)
        {
            node.Orientation = Orientation.Of(node.Mounting);
        }
    }

    /// <summary>Each tick. A node's own checkpoint holds its orientation only when the mounting is <c>auto</c>.</summary>
    public void Uphold(NodeTrack node, MeasuredTime now)
    {
        if (FoundUp is not { } up)
        {
            return;
        }

        if (node.Mounting.Up is not null)
        {
            node.Orientation = Orientation.Unknown.WithUp(up);
        }
        else if (node.Faults.Find(FaultKind) is not { } fault || Math.Abs(now.MsSince(fault.Since)) >= AutoToldForMs)
        {
            End(node);
        }
    }

    public void Save(BinaryWriter writer)
    {
        Evidence.Save(writer);
        writer.Write(FoundUp is not null);
        if (FoundUp is { } up)
        {
            writer.WriteVector(up);
            writer.WriteVector(properUp);
        }
    }

    public void Restore(BinaryReader reader)
    {
        Evidence.Restore(reader);
        var isTurned = reader.ReadBoolean();
        if (isTurned)
        {
            FoundUp = reader.ReadVector();
            properUp = reader.ReadVector();
        }
    }

    private static string CauseFor(NodeTrack node)
    {
        if (node.Mounting.Up is null)
        {
            return $"The sensor '{node.Id}' has been turned or put back upside down, and this is allowed for. Check that it is firmly on.";
        }

        return $"The sensor '{node.Id}' is worn upside down or turned, and this is allowed for. Put it on the right way round.";
    }
}
