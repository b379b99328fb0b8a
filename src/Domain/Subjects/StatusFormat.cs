using BsnCloud.Domain.Care;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Subjects;

/// <summary>A status as it is stored and sent on the bus. It is binary because each subject has a new one every few seconds.</summary>
public static class StatusFormat
{
    /// <summary>Version 1 has no faults of nodes.</summary>
    private const byte Version = 2;

    public static void Write(BinaryWriter writer, SubjectStatus status)
    {
        writer.Write(Version);
        writer.Write7BitEncodedInt(status.SubjectKey);
        writer.Write7BitEncodedInt64(status.MeasuredAt.UnixMs);
        writer.Write(status.Posture ?? "");
        writer.Write7BitEncodedInt64(status.Since.UnixMs);
        writer.Write(status.Confidence);
        writer.WriteGuid(status.GatewayId);
        writer.WriteList(status.Nodes, WriteNode);
        writer.WriteList(status.MissingNodes, static (to, node) => to.Write(node));
        status.Care.Write(writer);
    }

    public static SubjectStatus Read(BinaryReader reader)
    {
        var version = StoredFormat.ReadVersion(reader, Version, "status");
        var subjectKey = reader.Read7BitEncodedInt();
        var measuredAt = new MeasuredTime(reader.Read7BitEncodedInt64());
        var posture = reader.ReadString();
        var since = new MeasuredTime(reader.Read7BitEncodedInt64());
        var confidence = reader.ReadSingle();
        var gatewayId = reader.ReadGuid();
        var nodes = version == 1 ? reader.ReadList(ReadNode) : reader.ReadList(ReadNodeWithFaults);
        var missingNodes = reader.ReadList(static from => from.ReadString());
        var care = CareFacts.Read(reader);
        return new SubjectStatus(
            subjectKey, measuredAt, posture.Length > 0 ? posture : null, since, confidence, gatewayId, nodes, missingNodes, care);
    }

    private static void WriteNode(BinaryWriter writer, NodeStatus node)
    {
        writer.Write(node.Node);
        writer.Write7BitEncodedInt64(node.MeasuredAt.UnixMs);
        writer.Write(node.Battery ?? double.NaN);
        writer.WriteTime(node.LowSince, MeasuredTime.Zero);
        writer.WriteTime(node.UnwornSince, MeasuredTime.Zero);
        writer.WriteList(node.Faults, NodeFault.Write);
    }

    private static NodeStatus ReadNodeWithFaults(BinaryReader reader)
    {
        var node = ReadNode(reader);
        var faults = reader.ReadList(NodeFault.Read);
        return faults.Length == 0 ? node : node with { Faults = faults };
    }

    private static NodeStatus ReadNode(BinaryReader reader)
    {
        var node = reader.ReadString();
        var measuredAt = new MeasuredTime(reader.Read7BitEncodedInt64());
        var battery = reader.ReadDouble();
        var lowSince = reader.ReadTime(MeasuredTime.Zero);
        var unwornSince = reader.ReadTime(MeasuredTime.Zero);
        return new NodeStatus(node, measuredAt, double.IsNaN(battery) ? null : battery, lowSince, unwornSince);
    }
}
