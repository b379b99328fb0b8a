using System.Buffers.Binary;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>Writes a frame's rate, nodes and links as bytes.</summary>
internal static class SignalWriter
{
    public const double RateStepsPerHz = 100;
    public const double BatterySteps = 10_000;

    /// <summary>Stands in place of the steps for a rate that is no whole number of them. The rate follows as a double.</summary>
    public const ulong RateFollows = 0;

    public static void Write(ByteWriter writer, Frame frame)
    {
        WriteRate(writer, frame.RateHz);
        writer.WriteVarint((ulong)frame.Nodes.Length);
        foreach (var node in frame.Nodes)
        {
            WriteNode(writer, node);
        }

        writer.WriteVarint((ulong)frame.Links.Length);
        foreach (var link in frame.Links)
        {
            WriteLink(writer, link);
        }
    }

    private static void WriteRate(ByteWriter writer, double rateHz)
    {
        var steps = Math.Round(rateHz * RateStepsPerHz);
        var isExact = steps is >= 1 and <= uint.MaxValue && steps / RateStepsPerHz == rateHz;
        if (isExact)
        {
            writer.WriteVarint((ulong)steps);
            return;
        }

        writer.WriteVarint(RateFollows);
        BinaryPrimitives.WriteDoubleLittleEndian(writer.Reserve(sizeof(double)), rateHz);
        writer.Advance(sizeof(double));
    }

    private static void WriteNode(ByteWriter writer, NodeSignal node)
    {
        writer.WriteText(node.Node);
        writer.WriteByte((byte)ContentOf(node));
        if (node.Battery is { } battery)
        {
            writer.WriteVarint((ulong)Math.Round(Math.Clamp(battery, 0, 1) * BatterySteps));
        }

        writer.WriteVarint((ulong)node.SampleCount);
        WriteAxes(writer, node.Acceleration);
        WriteAxes(writer, node.Rotation);
        RunLengthChannel.Write(writer, node.TiltCodes);
        RunLengthChannel.Write(writer, node.States);
    }

    private static Content ContentOf(NodeSignal node) =>
        FlagIf(node.Acceleration is not null, Content.Acceleration)
        | FlagIf(node.Rotation is not null, Content.Rotation)
        | FlagIf(node.TiltCodes is not null, Content.TiltCodes)
        | FlagIf(node.States is not null, Content.States)
        | FlagIf(node.Battery is not null, Content.Battery);

    private static Content FlagIf(bool isPresent, Content flag) => isPresent ? flag : Content.None;

    private static void WriteAxes(ByteWriter writer, Triaxial? axes)
    {
        if (axes is not null)
        {
            RiceChannel.Write(writer, axes.X);
            RiceChannel.Write(writer, axes.Y);
            RiceChannel.Write(writer, axes.Z);
        }
    }

    private static void WriteLink(ByteWriter writer, LinkSignal link)
    {
        writer.WriteText(link.From);
        writer.WriteText(link.To);
        writer.WriteByte((byte)Content.None);
        writer.WriteVarint((ulong)link.Rssi.Length);
        RiceChannel.Write(writer, link.Rssi);
    }
}
