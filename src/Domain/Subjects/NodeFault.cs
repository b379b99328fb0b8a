using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Subjects;

/// <summary>Something that is wrong with a node's signal or clock, for as long as it lasts.</summary>
/// <param name="Kind">A short stable name, such as <c>stuck_axis</c>.</param>
/// <param name="Since">It stays the same while the fault lasts, because the alert's id derives from it.</param>
/// <param name="HidesFalls">False when the fault is corrected or harmless, and only needs telling.</param>
/// <param name="Cause">What is wrong and what to do, for a nurse. It names the sensor, and never the person.</param>
public sealed record NodeFault(string Kind, MeasuredTime Since, bool HidesFalls, string Cause)
{
    public static NodeFault Read(BinaryReader reader)
    {
        var kind = reader.ReadString();
        var since = new MeasuredTime(reader.Read7BitEncodedInt64());
        var hidesFalls = reader.ReadBoolean();
        return new NodeFault(kind, since, hidesFalls, reader.ReadString());
    }

    public static void Write(BinaryWriter writer, NodeFault fault)
    {
        writer.Write(fault.Kind);
        writer.Write7BitEncodedInt64(fault.Since.UnixMs);
        writer.Write(fault.HidesFalls);
        writer.Write(fault.Cause);
    }
}
