using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Journal;

/// <summary>
/// The frames that one commit added to one partition. Sequence numbers have no holes and follow the order of the commits,
/// so a worker can tell when the bus has lost one.
/// </summary>
public sealed record Arrival(int Partition, long Sequence, ReceivedTime ReceivedAt, IReadOnlyList<JournalFrame> Frames)
{
    private const byte Version = 1;

    /// <summary>Reads what <see cref="WriteFrames"/> wrote. Signals that were left out, being in the journal, are empty.</summary>
    public static JournalFrame[] ReadFrames(BinaryReader reader)
    {
        StoredFormat.Expect(reader, Version, "list of frames");
        var frames = new JournalFrame[reader.Read7BitEncodedInt()];
        var gateway = Guid.Empty;
        for (var i = 0; i < frames.Length; i++)
        {
            var gatewayChanges = reader.ReadBoolean();
            if (gatewayChanges)
            {
                gateway = reader.ReadGuid();
            }

            var subject = reader.Read7BitEncodedInt();
            var start = new MeasuredTime(reader.Read7BitEncodedInt64());
            var end = start.PlusMs(reader.Read7BitEncodedInt64());
            var part = reader.Read7BitEncodedInt();
            frames[i] = new JournalFrame(subject, start, end, part, gateway, reader.ReadBlock());
        }

        return frames;
    }

    public static void WriteFrames(BinaryWriter writer, IReadOnlyList<JournalFrame> frames, bool withSignals)
    {
        writer.Write(Version);
        writer.Write7BitEncodedInt(frames.Count);
        var gateway = Guid.Empty;
        foreach (var frame in frames)
        {
            var gatewayChanges = frame.GatewayId != gateway;
            writer.Write(gatewayChanges);
            if (gatewayChanges)
            {
                gateway = frame.GatewayId;
                writer.WriteGuid(gateway);
            }

            writer.Write7BitEncodedInt(frame.SubjectKey);
            writer.Write7BitEncodedInt64(frame.Start.UnixMs);
            writer.Write7BitEncodedInt64(frame.End.MsSince(frame.Start));
            writer.Write7BitEncodedInt(frame.Part);
            writer.WriteBlock(withSignals || frame.IsRefused ? frame.Signal : []);
        }
    }
}
