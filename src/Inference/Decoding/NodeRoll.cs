using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Inference.Decoding;

/// <summary>When each of a subject's nodes last measured something, and how it was doing.</summary>
internal sealed class NodeRoll(SubjectStatus? from)
{
    private const int MostNodes = 32;
    private const long ForgetAfterMs = 24 * 3_600_000;

    /// <summary>A battery's reading wavers, so it counts as charged again only this far above the limit.</summary>
    private const double Recharged = 0.05;

    private readonly List<Node> nodes = [.. (from?.Nodes ?? []).Select(node => new Node(node.Node)
    {
        MeasuredAtMs = node.MeasuredAtMs, Battery = node.Battery, LowSinceMs = node.LowSinceMs, UnwornSinceMs = node.UnwornSinceMs,
    })];

    /// <summary>The end of the newest frame that held a measurement; zero before the first.</summary>
    public long MeasuredAtMs { get; private set; } = from?.MeasuredAtMs ?? 0;

    public Guid GatewayId { get; private set; } = from?.GatewayId ?? Guid.Empty;

    public void Note(Frame frame, Guid gatewayId)
    {
        var (endMs, measured) = (frame.EndMs, frame.Links.Length > 0);
        foreach (var signal in frame.Nodes)
        {
            var speaks = signal.Acceleration is var (x, y, z) ? Measures(x) || Measures(y) || Measures(z) : signal.SampleCount > 0;
            measured |= speaks;
            if (Find(signal.Node, speaks) is { } node && endMs >= node.MeasuredAtMs)
            {
                (node.MeasuredAtMs, node.Battery) = (speaks ? endMs : node.MeasuredAtMs, signal.Battery ?? node.Battery);
            }
        }

        (MeasuredAtMs, GatewayId) = measured && endMs >= MeasuredAtMs ? (endMs, gatewayId) : (MeasuredAtMs, GatewayId);
    }

    /// <summary>For a device whose clock was ahead and has been put right.</summary>
    public void SetBack(long nowMs)
    {
        MeasuredAtMs = Math.Min(MeasuredAtMs, nowMs);
        nodes.ForEach(node => node.MeasuredAtMs = Math.Min(node.MeasuredAtMs, nowMs));
    }

    public NodeStatus[] Statuses(double lowBattery, Func<string, bool> isUnworn)
    {
        nodes.RemoveAll(node => node.MeasuredAtMs < MeasuredAtMs - ForgetAfterMs);
        var statuses = new NodeStatus[nodes.Count];
        for (var i = 0; i < statuses.Length; i++)
        {
            var node = nodes[i];
            node.LowSinceMs = node.Battery < lowBattery + (node.LowSinceMs is null ? 0 : Recharged)
                ? node.LowSinceMs ?? node.MeasuredAtMs
                : null;
            node.UnwornSinceMs = isUnworn(node.Id) ? node.UnwornSinceMs ?? node.MeasuredAtMs : null;
            statuses[i] = new NodeStatus(node.Id, node.MeasuredAtMs, node.Battery, node.LowSinceMs, node.UnwornSinceMs);
        }

        return statuses;
    }

    private static bool Measures(short[] samples) => samples.AsSpan().ContainsAnyExcept(Sample.Missing, (short)0);

    private Node? Find(string id, bool create)
    {
        foreach (var node in nodes)
        {
            if (node.Id == id)
            {
                return node;
            }
        }

        nodes.AddRange(create && nodes.Count < MostNodes ? [new Node(id)] : []);
        return nodes.Count > 0 && nodes[^1].Id == id ? nodes[^1] : null;
    }

    private sealed class Node(string id)
    {
        public string Id => id;

        public long MeasuredAtMs { get; set; }

        public double? Battery { get; set; }

        public long? LowSinceMs { get; set; }

        public long? UnwornSinceMs { get; set; }
    }
}
