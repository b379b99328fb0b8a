using BsnCloud.Domain.Care;

namespace BsnCloud.Domain.Subjects;

/// <summary>A status as it is stored and sent on the bus. It is binary because each subject has a new one every few seconds.</summary>
public static class StatusFormat
{
    private const byte Version = 1;

    public static void Write(BinaryWriter writer, SubjectStatus status)
    {
        writer.Write(Version);
        writer.Write7BitEncodedInt(status.SubjectKey);
        writer.Write7BitEncodedInt64(status.MeasuredAtMs);
        writer.Write(status.Posture ?? "");
        writer.Write7BitEncodedInt64(status.SinceMs);
        writer.Write(status.Confidence);
        writer.WriteGuid(status.GatewayId);
        writer.WriteList(status.Nodes, static (to, node) =>
        {
            to.Write(node.Node);
            to.Write7BitEncodedInt64(node.MeasuredAtMs);
            to.Write(node.Battery ?? double.NaN);
            to.WriteTime(node.LowSinceMs, 0);
            to.WriteTime(node.UnwornSinceMs, 0);
        });
        writer.WriteList(status.MissingNodes, static (to, node) => to.Write(node));
        status.Care.Write(writer);
    }

    public static SubjectStatus Read(BinaryReader reader)
    {
        StoredFormat.Expect(reader, Version, "status");
        return new SubjectStatus(
            reader.Read7BitEncodedInt(),
            reader.Read7BitEncodedInt64(),
            reader.ReadString() is { Length: > 0 } posture ? posture : null,
            reader.Read7BitEncodedInt64(),
            reader.ReadSingle(),
            reader.ReadGuid(),
            reader.ReadList(static from => new NodeStatus(
                from.ReadString(),
                from.Read7BitEncodedInt64(),
                from.ReadDouble() is var battery and not double.NaN ? battery : null,
                from.ReadTime(0),
                from.ReadTime(0))),
            reader.ReadList(static from => from.ReadString()),
            CareFacts.Read(reader));
    }
}
