using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Checks;

/// <summary>Every frame that was acknowledged is in the journal, with its date and its values.</summary>
internal sealed class NothingIsLost
{
    private readonly List<Packet> acknowledged = [];

    public void Note(List<Packet> packets, IngestReceipt receipt) =>
        acknowledged.AddRange(packets.Where((_, index) => !receipt.Rejected.Any(rejection => rejection.Index == index)));

    /// <summary>A loss is for good, so one look at the whole night after each round finds what a look after each step would.</summary>
    public void Check(Pipeline service, ReceivedTime now, Verdicts verdicts)
    {
        foreach (var packets in acknowledged.GroupBy(packet => packet.Resident))
        {
            var stored = service.ReadJournal(packets.Key.Subject.Key).ToLookup(frame => frame.Start);
            foreach (var sent in packets.Select(packet => packet.Frame))
            {
                var storedNodes = stored[sent.Start].SelectMany(frame => frame.Nodes).ToList();
                if (!sent.Nodes.All(node => storedNodes.Exists(kept => Holds(kept, node))))
                {
                    verdicts.Fail("lost frame", packets.Key, now, $"lacks the frame dated {sent.Start.ToDateTimeOffset().Text()}");
                }
            }
        }
    }

    private static bool Holds(NodeSignal kept, NodeSignal sent) =>
        kept.Node == sent.Node
        && kept.Acceleration is { } a
        && sent.Acceleration is { } b
        && a.X.AsSpan().StartsWith(b.X)
        && a.Y.AsSpan().StartsWith(b.Y)
        && a.Z.AsSpan().StartsWith(b.Z);
}
