using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Decoding;

/// <summary>When each of a subject's nodes last measured something, and how it was doing.</summary>
internal sealed class NodeRoll(SubjectStatus? stored)
{
    private const int MostNodes = 32;

    /// <summary>A battery's reading wavers, so it counts as charged again only this far above the limit.</summary>
    private const double RechargedMargin = 0.05;

    private static readonly TimeSpan ForgetAfter = TimeSpan.FromHours(24);

    private readonly List<Node> nodes = [.. stored?.Nodes.Select(Node.From) ?? []];

    /// <summary>The end of the newest frame that held a measurement; zero before the first.</summary>
    public MeasuredTime MeasuredAt { get; private set; } = stored?.MeasuredAt ?? MeasuredTime.Zero;

    public Guid GatewayId { get; private set; } = stored?.GatewayId ?? Guid.Empty;

    public void Note(Frame frame, Guid gatewayId)
    {
        var end = frame.End;
        var anyMeasures = frame.Links.Length > 0;
        foreach (var signal in frame.Nodes)
        {
            var measures = Measures(signal);
            if (measures)
            {
                anyMeasures = true;
            }

            Note(signal, end, measures);
        }

        if (anyMeasures && end >= MeasuredAt)
        {
            MeasuredAt = end;
            GatewayId = gatewayId;
        }
    }

    /// <summary>For a device whose clock was ahead and has been put right.</summary>
    public void SetBack(MeasuredTime to)
    {
        MeasuredAt = MeasuredTime.Min(MeasuredAt, to);
        foreach (var node in nodes)
        {
            node.MeasuredAt = MeasuredTime.Min(node.MeasuredAt, to);
        }
    }

    public NodeStatus[] Statuses(double lowBattery, Recognizer recognizer)
    {
        nodes.RemoveAll(node => node.MeasuredAt < MeasuredAt - ForgetAfter);
        var statuses = new NodeStatus[nodes.Count];
        for (var i = 0; i < nodes.Count; i++)
        {
            var node = nodes[i];
            var limit = node.LowSince is null ? lowBattery : lowBattery + RechargedMargin;
            node.LowSince = Since(node.Battery < limit, node.LowSince, node.MeasuredAt);
            node.UnwornSince = Since(recognizer.IsUnworn(node.Id), node.UnwornSince, node.MeasuredAt);
            statuses[i] = new NodeStatus(node.Id, node.MeasuredAt, node.Battery, node.LowSince, node.UnwornSince)
            {
                Faults = recognizer.FaultsOf(node.Id),
            };
        }

        return statuses;
    }

    /// <summary>When something that holds began; null when it does not hold.</summary>
    private static MeasuredTime? Since(bool holds, MeasuredTime? began, MeasuredTime now) => holds ? began ?? now : null;

    /// <summary>Acceleration that is all zeros or missing is no measurement.</summary>
    private static bool Measures(NodeSignal signal)
    {
        if (signal.Acceleration is { } axes)
        {
            return Measures(axes.X) || Measures(axes.Y) || Measures(axes.Z);
        }

        return signal.SampleCount > 0;
    }

    private static bool Measures(short[] samples) => samples.AsSpan().ContainsAnyExcept(Sample.Missing, (short)0);

    private void Note(NodeSignal signal, MeasuredTime end, bool measures)
    {
        var node = Find(signal.Node);
        if (node is null && measures && nodes.Count < MostNodes)
        {
            node = new Node(signal.Node);
            nodes.Add(node);
        }

        if (node is null || end < node.MeasuredAt)
        {
            return;
        }

        node.Battery = signal.Battery ?? node.Battery;
        if (measures)
        {
            node.MeasuredAt = end;
        }
    }

    private Node? Find(string id)
    {
        foreach (var node in nodes)
        {
            if (node.Id == id)
            {
                return node;
            }
        }

        return null;
    }

    /// <summary>A <see cref="NodeStatus"/> that changes in place, because every frame changes it.</summary>
    private sealed class Node(string id)
    {
        public string Id => id;

        public MeasuredTime MeasuredAt { get; set; }

        public double? Battery { get; set; }

        public MeasuredTime? LowSince { get; set; }

        public MeasuredTime? UnwornSince { get; set; }

        public static Node From(NodeStatus status) => new(status.Node)
        {
            MeasuredAt = status.MeasuredAt,
            Battery = status.Battery,
            LowSince = status.LowSince,
            UnwornSince = status.UnwornSince,
        };
    }
}
