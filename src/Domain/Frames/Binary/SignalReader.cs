using System.Buffers.Binary;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>Reads what <see cref="SignalWriter"/> or a device wrote.</summary>
internal static class SignalReader
{
    /// <param name="valuesLeft">How many more values the payload may hold. Each channel claims its share before it takes memory.</param>
    public static Frame Read(ref ByteReader reader, string subject, MeasuredTime start, ref int valuesLeft)
    {
        var rateHz = ReadRate(ref reader);
        var nodes = new NodeSignal[ReadCount(ref reader, FrameRules.MaxNodes, "nodes")];
        for (var i = 0; i < nodes.Length; i++)
        {
            nodes[i] = ReadNode(ref reader, ref valuesLeft);
        }

        var linkCount = ReadCount(ref reader, FrameRules.MaxLinks, "links");
        var links = linkCount == 0 ? [] : new LinkSignal[linkCount];
        for (var i = 0; i < links.Length; i++)
        {
            links[i] = ReadLink(ref reader, ref valuesLeft);
        }

        if (!reader.Rest.IsEmpty)
        {
            throw new BadFrameException("The frame goes on after its links.");
        }

        return new Frame(subject, start, rateHz, nodes, links);
    }

    private static double ReadRate(ref ByteReader reader)
    {
        var steps = reader.ReadVarint();
        if (steps == SignalWriter.RateFollows)
        {
            return BinaryPrimitives.ReadDoubleLittleEndian(reader.Read(sizeof(double)));
        }

        return steps / SignalWriter.RateStepsPerHz;
    }

    private static NodeSignal ReadNode(ref ByteReader reader, ref int valuesLeft)
    {
        var name = reader.ReadText();
        var content = ReadContent(ref reader, allowed: Content.Known);
        double? battery = content.HasFlag(Content.Battery) ? Math.Min(1, reader.ReadVarint() / SignalWriter.BatterySteps) : null;
        var hasSamples = (content & (Content.Acceleration | Content.Rotation)) != 0;
        var count = reader.ReadLength(hasSamples ? RiceChannel.MaxSamplesPerByte : RunLengthChannel.MaxCodesPerByte);
        return new NodeSignal(name)
        {
            Battery = battery,
            Acceleration = content.HasFlag(Content.Acceleration) ? ReadAxes(ref reader, content, count, ref valuesLeft) : null,
            Rotation = content.HasFlag(Content.Rotation) ? ReadAxes(ref reader, content, count, ref valuesLeft) : null,
            TiltCodes = content.HasFlag(Content.TiltCodes) ? ReadCodes(ref reader, count, ref valuesLeft) : null,
            States = content.HasFlag(Content.States) ? ReadCodes(ref reader, count, ref valuesLeft) : null,
        };
    }

    private static LinkSignal ReadLink(ref ByteReader reader, ref int valuesLeft)
    {
        var from = reader.ReadText();
        var to = reader.ReadText();
        var content = ReadContent(ref reader, allowed: Content.Plain);
        var count = reader.ReadLength(RiceChannel.MaxSamplesPerByte);
        return new LinkSignal(from, to, ReadSamples(ref reader, content, count, ref valuesLeft));
    }

    private static Triaxial ReadAxes(ref ByteReader reader, Content content, int count, ref int valuesLeft)
    {
        var x = ReadSamples(ref reader, content, count, ref valuesLeft);
        var y = ReadSamples(ref reader, content, count, ref valuesLeft);
        var z = ReadSamples(ref reader, content, count, ref valuesLeft);
        return new Triaxial(x, y, z);
    }

    private static short[] ReadSamples(ref ByteReader reader, Content content, int count, ref int valuesLeft)
    {
        Claim(count, ref valuesLeft);
        if (!content.HasFlag(Content.Plain))
        {
            return RiceChannel.Read(ref reader, count);
        }

        var bytes = reader.Read(sizeof(short) * count);
        var samples = new short[count];
        for (var i = 0; i < count; i++)
        {
            samples[i] = BinaryPrimitives.ReadInt16LittleEndian(bytes[(sizeof(short) * i)..]);
        }

        return samples;
    }

    private static byte[] ReadCodes(ref ByteReader reader, int count, ref int valuesLeft)
    {
        Claim(count, ref valuesLeft);
        return RunLengthChannel.Read(ref reader, count);
    }

    private static Content ReadContent(ref ByteReader reader, Content allowed)
    {
        var content = (Content)reader.ReadByte();
        if ((content & ~allowed) != 0)
        {
            throw new BadFrameException("A flags byte has an unknown bit set.");
        }

        return content;
    }

    private static int ReadCount(ref ByteReader reader, int limit, string what)
    {
        var count = reader.ReadVarint();
        if (count > (ulong)limit)
        {
            throw FrameRules.TooMany(limit, what);
        }

        return (int)count;
    }

    private static void Claim(int count, ref int valuesLeft)
    {
        valuesLeft -= count;
        if (valuesLeft < 0)
        {
            throw new PayloadTooLargeException($"The payload has more than {FramePayload.MaxValues} values.");
        }
    }
}
