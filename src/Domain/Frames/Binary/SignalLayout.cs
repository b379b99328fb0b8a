using System.Buffers.Binary;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>A frame's rate, nodes and links as bytes.</summary>
internal static class SignalLayout
{
    private const double RateStepsPerHz = 100;
    private const double BatterySteps = 10_000;

    [Flags]
    private enum Content : byte
    {
        None = 0,
        Acceleration = 1,
        Rotation = 2,
        TiltCodes = 4,
        States = 8,
        Battery = 16,

        /// <summary>Samples are plain 16-bit numbers, which is all that a small device need implement.</summary>
        Plain = 128,
        Known = Acceleration | Rotation | TiltCodes | States | Battery | Plain,
    }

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
            writer.WriteText(link.From);
            writer.WriteText(link.To);
            writer.WriteByte((byte)Content.None);
            writer.WriteVarint((ulong)link.Rssi.Length);
            RiceChannel.Write(writer, link.Rssi);
        }
    }

    public static Frame Read(ref ByteReader reader, string subject, long startMs, ref int valuesLeft)
    {
        var rateHz = reader.ReadVarint() is var steps and > 0
            ? steps / RateStepsPerHz
            : BinaryPrimitives.ReadDoubleLittleEndian(reader.Read(8));
        var nodes = new NodeSignal[ReadCount(ref reader, FrameRules.MaxNodes, "nodes")];
        for (var i = 0; i < nodes.Length; i++)
        {
            nodes[i] = ReadNode(ref reader, ref valuesLeft);
        }

        var links = ReadCount(ref reader, FrameRules.MaxLinks, "links") is var linkCount and > 0 ? new LinkSignal[linkCount] : [];
        for (var i = 0; i < links.Length; i++)
        {
            var (from, to, content) = (reader.ReadText(), reader.ReadText(), ReadContent(ref reader, Content.Plain));
            var count = reader.ReadLength(RiceChannel.MaxSamplesPerByte);
            links[i] = new(from, to, ReadSamples(ref reader, content, count, ref valuesLeft));
        }

        return reader.Rest.IsEmpty
            ? new(subject, startMs, rateHz, nodes, links)
            : throw new BadFrameException("The frame goes on after its links.");
    }

    private static void WriteRate(ByteWriter writer, double rateHz)
    {
        var steps = Math.Round(rateHz * RateStepsPerHz);
        var exact = steps is >= 1 and <= uint.MaxValue && steps / RateStepsPerHz == rateHz;
        writer.WriteVarint(exact ? (ulong)steps : 0);
        if (!exact)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(writer.Reserve(8), rateHz);
            writer.Advance(8);
        }
    }

    private static void WriteNode(ByteWriter writer, NodeSignal node)
    {
        writer.WriteText(node.Node);
        writer.WriteByte((byte)((node.Acceleration is null ? 0 : Content.Acceleration) | (node.Rotation is null ? 0 : Content.Rotation)
            | (node.TiltCodes is null ? 0 : Content.TiltCodes) | (node.States is null ? 0 : Content.States) | (node.Battery is null
                ? 0
                : Content.Battery)));
        if (node.Battery is { } battery)
        {
            writer.WriteVarint((ulong)Math.Round(Math.Clamp(battery, 0, 1) * BatterySteps));
        }

        writer.WriteVarint((ulong)node.SampleCount);
        foreach (var axes in (ReadOnlySpan<Triaxial?>)[node.Acceleration, node.Rotation])
        {
            RiceChannel.Write(writer, axes?.X);
            RiceChannel.Write(writer, axes?.Y);
            RiceChannel.Write(writer, axes?.Z);
        }

        RunLengthChannel.Write(writer, node.TiltCodes);
        RunLengthChannel.Write(writer, node.States);
    }

    private static NodeSignal ReadNode(ref ByteReader reader, ref int valuesLeft)
    {
        var name = reader.ReadText();
        var content = ReadContent(ref reader, Content.Known);
        double? battery = content.HasFlag(Content.Battery) ? Math.Min(1, reader.ReadVarint() / BatterySteps) : null;
        var hasSamples = (content & (Content.Acceleration | Content.Rotation)) != 0;
        var count = reader.ReadLength(hasSamples ? RiceChannel.MaxSamplesPerByte : RunLengthChannel.MaxCodesPerByte);
        return new(name)
        {
            Battery = battery,
            Acceleration = content.HasFlag(Content.Acceleration) ? ReadAxes(ref reader, content, count, ref valuesLeft) : null,
            Rotation = content.HasFlag(Content.Rotation) ? ReadAxes(ref reader, content, count, ref valuesLeft) : null,
            TiltCodes = content.HasFlag(Content.TiltCodes) ? RunLengthChannel.Read(ref reader, Claim(count, ref valuesLeft)) : null,
            States = content.HasFlag(Content.States) ? RunLengthChannel.Read(ref reader, Claim(count, ref valuesLeft)) : null,
        };
    }

    private static Triaxial ReadAxes(ref ByteReader reader, Content content, int count, ref int valuesLeft) => new(
        ReadSamples(ref reader, content, count, ref valuesLeft),
        ReadSamples(ref reader, content, count, ref valuesLeft),
        ReadSamples(ref reader, content, count, ref valuesLeft));

    private static short[] ReadSamples(ref ByteReader reader, Content content, int count, ref int valuesLeft)
    {
        Claim(count, ref valuesLeft);
        if (!content.HasFlag(Content.Plain))
        {
            return RiceChannel.Read(ref reader, count);
        }

        var bytes = reader.Read(2 * count);
        var samples = new short[count];
        for (var i = 0; i < count; i++)
        {
            samples[i] = BinaryPrimitives.ReadInt16LittleEndian(bytes[(2 * i)..]);
        }

        return samples;
    }

    private static Content ReadContent(ref ByteReader reader, Content allowed) =>
        (Content)reader.ReadByte() is var content && (content & ~allowed) == 0
            ? content
            : throw new BadFrameException("A flags byte has an unknown bit set.");

    private static int ReadCount(ref ByteReader reader, int limit, string what) =>
        reader.ReadVarint() is var count && count <= (ulong)limit ? (int)count : throw FrameRules.TooMany(limit, what);

    private static int Claim(int count, ref int valuesLeft) =>
        (valuesLeft -= count) >= 0
            ? count
            : throw new PayloadTooLargeException($"The payload has more than {FramePayload.MaxValues} values.");
}
