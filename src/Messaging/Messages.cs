using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Messaging;

// These are public only because MassTransit serializes them. Their names are the names of the broker's exchanges.

/// <summary>Some arrivals of one partition, with their signals.</summary>
public sealed record FramesMessage(byte[] Body)
{
    internal static FramesMessage From(IReadOnlyList<Arrival> arrivals) => new(StoredFormat.Write(
        arrivals,
        static (writer, all) => writer.WriteList(all, static (to, arrival) =>
        {
            to.Write7BitEncodedInt(arrival.Partition);
            to.Write7BitEncodedInt64(arrival.Sequence);
            to.Write7BitEncodedInt64(arrival.ReceivedAtMs);
            Arrival.WriteFrames(to, arrival.Frames, withSignals: true);
        })));

    internal Arrival[] ToArrivals() => StoredFormat.Read(Body, static reader => reader.ReadList(static from =>
        new Arrival(from.Read7BitEncodedInt(), from.Read7BitEncodedInt64(), from.Read7BitEncodedInt64(), Arrival.ReadFrames(from))));
}

public sealed record StatusesMessage(Guid Sender, byte[] Body)
{
    internal static StatusesMessage From(Guid sender, StatusesChanged news) =>
        new(sender, StoredFormat.Write(news.Statuses, static (writer, all) => writer.WriteList(all, StatusFormat.Write)));

    internal StatusesChanged ToNews() => new(StoredFormat.Read(Body, static reader => reader.ReadList(StatusFormat.Read)));
}

public sealed record AlertsMessage(Guid Sender, Guid[] Ids);

public sealed record AccessMessage(Guid Sender, Guid OrganizationId);
