using BsnCloud.Domain.Frames.Binary;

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
            record.WriteVarint((ulong)frame.StartMs);
            SignalLayout.Write(record, frame);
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
        SignalLayout.Write(writer, frame);
        return writer.Written.ToArray();
    }

    /// <exception cref="InputException">The bytes are not from <see cref="WriteSignal"/>.</exception>
    public static Frame ReadSignal(ReadOnlySpan<byte> signal, string subject, long startMs)
    {
        var reader = new ByteReader(signal);
        CheckVersion(reader.ReadByte());
        var valuesLeft = FramePayload.MaxValues;
        return SignalLayout.Read(ref reader, subject, startMs, ref valuesLeft);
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
                entries.Add(ReadFrame(reader.Read(reader.ReadLength()), ref valuesLeft));
            }
        }
        catch (BadFrameException failure)
        {
            throw new InputException($"The binary payload cannot be read at frame {entries.Count}. {failure.Message}", failure);
        }

        return reader.Rest.IsEmpty ? entries : throw new InputException("The binary payload goes on after its last frame.");
    }

    private static FrameEntry ReadFrame(ReadOnlySpan<byte> record, ref int valuesLeft)
    {
        try
        {
            var reader = new ByteReader(record);
            var subject = reader.ReadText();
            var startMs = (long)reader.ReadVarint();
            return FrameEntry.Checked(SignalLayout.Read(ref reader, subject, startMs, ref valuesLeft));
        }
        catch (BadFrameException failure)
        {
            return new(null, failure.Message);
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
