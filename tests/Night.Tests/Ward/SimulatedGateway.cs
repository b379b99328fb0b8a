using BsnCloud.Domain.Access;
using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Ward;

/// <summary>Keeps frames until the service has answered them. As the real one does, it sends live frames before its backlog.</summary>
internal sealed class SimulatedGateway(ApiKey key)
{
    private const int BacklogFramesAStep = 100;

    private static readonly TimeSpan LiveFor = FromSeconds(10);

    private readonly List<Packet> spool = [];

    public ApiKey Key => key;

    public bool IsOffline { get; set; }

    public void Add(Packet packet) => spool.Add(packet);

    public void Send(Pipeline service, ReceivedTime now, Action<List<Packet>, IngestReceipt> onAnswer)
    {
        if (IsOffline)
        {
            return;
        }

        var due = spool.Where(packet => packet.Due <= now).OrderBy(packet => packet.Due).ToList();
        Send(service, due.FindAll(packet => now - packet.Due < LiveFor), onAnswer);
        Send(service, [.. due.Where(packet => now - packet.Due >= LiveFor).Take(BacklogFramesAStep)], onAnswer);
    }

    public override string ToString() => key.Name;

    private void Send(Pipeline service, List<Packet> packets, Action<List<Packet>, IngestReceipt> onAnswer)
    {
        if (packets.Count > 0 && service.Send(key, packets.ConvertAll(packet => packet.Frame)) is { } receipt)
        {
            onAnswer(packets, receipt);
            var answered = packets.ToHashSet(ReferenceEqualityComparer.Instance);
            spool.RemoveAll(answered.Contains);
        }
    }
}
