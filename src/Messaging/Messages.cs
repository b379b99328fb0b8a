using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using MassTransit;

namespace BsnCloud.Messaging;

// These are public only because MassTransit serializes them. Processes of two releases share a broker during an upgrade, so
// each message's name on the wire is written out, and does not follow its class or namespace.

/// <summary>Some arrivals of one partition, with their signals.</summary>
[MessageUrn("BsnCloud.Messaging:FramesMessage")]
public sealed record FramesMessage(byte[] Body)
{
    internal static FramesMessage From(IReadOnlyList<Arrival> arrivals) =>
        new(StoredFormat.Write(arrivals, static (writer, all) => writer.WriteList(all, WriteArrival)));

    internal Arrival[] ToArrivals() => StoredFormat.Read(Body, static reader => reader.ReadList(ReadArrival));

    private static void WriteArrival(BinaryWriter writer, Arrival arrival)
    {
        writer.Write7BitEncodedInt(arrival.Partition);
        writer.Write7BitEncodedInt64(arrival.Sequence);
        writer.Write7BitEncodedInt64(arrival.ReceivedAt.UnixMs);
        Arrival.WriteFrames(writer, arrival.Frames, withSignals: true);
    }

    private static Arrival ReadArrival(BinaryReader reader)
    {
        var partition = reader.Read7BitEncodedInt();
        var sequence = reader.Read7BitEncodedInt64();
        var receivedAt = new ReceivedTime(reader.Read7BitEncodedInt64());
        return new Arrival(partition, sequence, receivedAt, Arrival.ReadFrames(reader));
    }
}

[MessageUrn("BsnCloud.Messaging:StatusesMessage")]
public sealed record StatusesMessage(Guid Sender, byte[] Body)
{
    internal static StatusesMessage From(Guid sender, StatusesChanged news) =>
        new(sender, StoredFormat.Write(news.Statuses, static (writer, all) => writer.WriteList(all, StatusFormat.Write)));

    internal StatusesChanged ToNews() => new(StoredFormat.Read(Body, static reader => reader.ReadList(StatusFormat.Read)));
}

[MessageUrn("BsnCloud.Messaging:AlertsMessage")]
public sealed record AlertsMessage(Guid Sender, Guid[] Ids);

[MessageUrn("BsnCloud.Messaging:AccessMessage")]
public sealed record AccessMessage(Guid Sender, Guid OrganizationId);
