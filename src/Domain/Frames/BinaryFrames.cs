using BsnCloud.Domain.Frames.Binary;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Frames;

/// <summary>The compact encoding, for the wire and for storage. docs/frames.md gives the layout.</summary>
public static class BinaryFrames
{
    public const string MediaType = "application/vnd.bsncloud.frames";

    private const byte Version = 1;

    internal static ReadOnlySpan<byte> Magic => "BSN"u8;

    public static byte[] Write(IReadOnlyList<Frame> frames)
    {
        using var payload = new ByteWriter();
        using var record = new ByteWriter();
        payload.Write(Magic);
        payload.WriteByte(Version);
        payload.WriteVarint((ulong)frames.Count);
        foreach (var frame in frames)
        {
            record.Clear();
            record.WriteText(frame.Subject);
            record.WriteVarint((ulong)frame.Start.UnixMs);
            SignalWriter.Write(record, frame);
            payload.WriteVarint((ulong)record.Written.Length);
            payload.Write(record.Written);
        }

        return payload.Written.ToArray();
    }

    /// <summary>A frame without its subject and start, for a store that keeps those as its key. Equal frames give equal bytes.</summary>
    public static byte[] WriteSignal(Frame frame)
    {
        using var writer = new ByteWriter();
        writer.WriteByte(Version);
        SignalWriter.Write(writer, frame);
        return writer.Written.ToArray();
    }

    /// <exception cref="InputException">The bytes are not from <see cref="WriteSignal"/>.</exception>
    public static Frame ReadSignal(ReadOnlySpan<byte> signal, string subject, MeasuredTime start)
    {
        var reader = new ByteReader(signal);
        CheckVersion(reader.ReadByte());
        var valuesLeft = FramePayload.MaxValues;
        return SignalReader.Read(ref reader, subject, start, ref valuesLeft);
    }

    internal static List<FrameEntry> Read(ReadOnlySpan<byte> payload)
    {
        var reader = new ByteReader(payload[Magic.Length..]);
        var entries = new List<FrameEntry>();
        try
        {
            CheckVersion(reader.ReadByte());
            var count = reader.ReadLength();
            if (count > FramePayload.MaxFrames)
            {
                throw FramePayload.TooManyFrames();
            }

            var valuesLeft = FramePayload.MaxValues;
            while (entries.Count < count)
            {
                var record = reader.Read(reader.ReadLength());
                entries.Add(ReadFrame(record, ref valuesLeft));
            }
        }
        catch (BadFrameException failure)
        {
            throw new InputException($"The binary payload cannot be read at frame {entries.Count}. {failure.Message}", failure);
        }

        if (!reader.Rest.IsEmpty)
        {
            throw new InputException("The binary payload goes on after its last frame.");
        }

        return entries;
    }

    private static FrameEntry ReadFrame(ReadOnlySpan<byte> record, ref int valuesLeft)
    {
        try
        {
            var reader = new ByteReader(record);
            var subject = reader.ReadText();
            var start = new MeasuredTime((long)reader.ReadVarint());
            return FrameEntry.Checked(SignalReader.Read(ref reader, subject, start, ref valuesLeft));
        }
        catch (BadFrameException failure)
        {
            return FrameEntry.Bad(failure.Message);
        }
    }

    private static void CheckVersion(byte version)
    {
        if (version != Version)
        {
            throw new InputException($"The binary encoding has version {version}; this program reads version {Version}.");
        }
    }
}
