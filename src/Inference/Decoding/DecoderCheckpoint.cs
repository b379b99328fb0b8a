using BsnCloud.Domain;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Decoding;

/// <summary>The stored form of a <see cref="SubjectDecoder"/>. The recognizer's own state follows it in the same bytes.</summary>
/// <param name="Fingerprint">Of the settings that the recognizer's state was made with.</param>
internal sealed record DecoderCheckpoint(
    MeasuredTime Horizon,
    IReadOnlyList<MeasuredRange> Late,
    CareFacts Care,
    MinuteSteps Minute,
    LabelledSpan? Current,
    IReadOnlyList<Frame> Pending,
    string Fingerprint)
{
    /// <summary>Version 1 has no clock.</summary>
    private const byte Version = 2;

    /// <summary>What is known of the devices' clocks; empty when nothing is.</summary>
    public byte[] Clock { get; init; } = [];

    public static DecoderCheckpoint Read(BinaryReader reader)
    {
        var version = StoredFormat.ReadVersion(reader, Version, "checkpoint");
        var horizon = ReadTime(reader);
        var late = reader.ReadList(ReadRange);
        var care = CareFacts.Read(reader);
        var minute = new MinuteSteps(ReadTime(reader), reader.ReadInt32());
        LabelledSpan? current = reader.ReadList(ReadSpan) is [var span, ..] ? span : null;
        var pending = reader.ReadList(ReadFrame);
        var fingerprint = reader.ReadString();
        var clock = version >= 2 ? reader.ReadBlock() : [];
        return new DecoderCheckpoint(horizon, late, care, minute, current, pending, fingerprint) { Clock = clock };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Version);
        writer.Write(Horizon.UnixMs);
        writer.WriteList(Late, WriteRange);
        Care.Write(writer);
        writer.Write(Minute.Start.UnixMs);
        writer.Write(Minute.Steps);
        writer.WriteList<LabelledSpan>(Current is { } current ? [current] : [], WriteSpan);
        writer.WriteList(Pending, WriteFrame);
        writer.Write(Fingerprint);
        writer.WriteBlock(Clock);
    }

    private static MeasuredTime ReadTime(BinaryReader reader) => new(reader.ReadInt64());

    private static MeasuredRange ReadRange(BinaryReader reader) => new(ReadTime(reader), ReadTime(reader));

    private static void WriteRange(BinaryWriter writer, MeasuredRange range)
    {
        writer.Write(range.From.UnixMs);
        writer.Write(range.To.UnixMs);
    }

    private static LabelledSpan ReadSpan(BinaryReader reader) =>
        new(ReadTime(reader), ReadTime(reader), reader.ReadString(), reader.ReadSingle());

    private static void WriteSpan(BinaryWriter writer, LabelledSpan span)
    {
        writer.Write(span.Start.UnixMs);
        writer.Write(span.End.UnixMs);
        writer.Write(span.Label);
        writer.Write(span.Confidence);
    }

    private static Frame ReadFrame(BinaryReader reader)
    {
        var start = ReadTime(reader);
        return BinaryFrames.ReadSignal(reader.ReadBlock(), "", start);
    }

    private static void WriteFrame(BinaryWriter writer, Frame frame)
    {
        writer.Write(frame.Start.UnixMs);
        writer.WriteBlock(BinaryFrames.WriteSignal(frame));
    }
}
