using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Clocks;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Decoding;

/// <summary>When each of a subject's nodes last measured something, and how it was doing.</summary>
internal sealed class NodeRoll(SubjectStatus? stored)
{
    private const int MostNodes = 32;

    /// <summary>A battery's reading wavers, so it counts as charged again only this far above the limit.</summary>
    private const double RechargedMargin = 0.05;

    private static readonly TimeSpan ForgetAfter = TimeSpan.FromHours(24);

    /// <summary>After the recognizer has failed, it takes this much signal without another failure to trust it again.</summary>
    private static readonly TimeSpan TrustAfter = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(5);

    private readonly List<Node> nodes = [.. stored?.Nodes.Select(Node.From) ?? []];
    private MeasuredTime? failedAt;

    /// <summary>The end of the newest frame that held a measurement; zero before the first.</summary>
    public MeasuredTime MeasuredAt { get; private set; } = stored?.MeasuredAt ?? MeasuredTime.Zero;

    public Guid GatewayId { get; private set; } = stored?.GatewayId ?? Guid.Empty;

    /// <param name="end">The frame's end by our clock.</param>
    public void Note(Piece piece, MeasuredTime end)
    {
        // Nothing is measured after it arrives. Believing such a date would put off the alert for silence.
        var received = piece.ReceivedAt.AsMeasured();
        if (end > received + SubjectClock.MostAhead)
        {
            end = received;
        }

        var anyMeasures = piece.Frame.Links.Length > 0;
        foreach (var signal in piece.Frame.Nodes)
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
            GatewayId = piece.GatewayId;
        }
    }

    public void NoteFailure() => failedAt = MeasuredAt;

    /// <summary>For what was believed of a clock that was ahead.</summary>
    public void SetBack(MeasuredTime to)
    {
        MeasuredAt = MeasuredTime.Min(MeasuredAt, to);
        foreach (var node in nodes)
        {
            node.MeasuredAt = MeasuredTime.Min(node.MeasuredAt, to);
        }
    }

    public NodeStatus[] Statuses(Subject subject, Recognizer recognizer, SubjectClock clock)
    {
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            if (subject.HasRetired(nodes[i].Id, nodes[i].MeasuredAt) || MayBeForgotten(nodes[i], subject))
            {
                clock.Forget(nodes[i].Id);
                nodes.RemoveAt(i);
            }
        }

        var lowBattery = subject.Monitoring.LowBatteryLevel;
        var statuses = new NodeStatus[nodes.Count];
        for (var i = 0; i < nodes.Count; i++)
        {
            var node = nodes[i];
            var limit = node.LowSince is null ? lowBattery : lowBattery + RechargedMargin;
            node.LowSince = Since(node.Battery < limit, node.LowSince, node.MeasuredAt);
            node.UnwornSince = Since(recognizer.IsUnworn(node.Id), node.UnwornSince, node.MeasuredAt);
            node.Faults = FaultsOf(node, recognizer, clock);

            // A node whose frames are being held is not silent, though none of them has a date yet.
            var isHeld = clock.Find(node.Id)?.IsHolding == true;
            var measuredAt = isHeld ? MeasuredTime.Max(node.MeasuredAt, MeasuredAt - LongestHold) : node.MeasuredAt;
            statuses[i] = new NodeStatus(node.Id, measuredAt, node.Battery, node.LowSince, node.UnwornSince) { Faults = node.Faults };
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

    /// <summary>A dead node that found falls stays, and so does its alert, until another finds them or somebody retires it.</summary>
    private bool MayBeForgotten(Node node, Subject subject)
    {
        if (node.MeasuredAt >= MeasuredAt - ForgetAfter)
        {
            return false;
        }

        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        var sendingSince = MeasuredAt - TimeSpan.FromSeconds(subject.Monitoring.NoDataSeconds);
        var anotherFindsFalls = nodes.Exists(other => other.MeasuredAt >= sendingSince && layout.IsOnTrunk(other.Id));
        return anotherFindsFalls || !layout.IsOnTrunk(node.Id);
    }

    private NodeFault[] FaultsOf(Node node, Recognizer recognizer, SubjectClock clock)
    {
        var ofSignal = recognizer.FaultsOf(node.Id);
        var ofClock = ClockFaults.Of(clock, node.Id, node.Faults, node.MeasuredAt);
        var hasFailed = MeasuredAt - failedAt < TrustAfter;
        if (ofSignal.Count == 0 && ofClock is null && !hasFailed)
        {
            return [];
        }

        var faults = ofSignal.ToList();
        if (ofClock is not null)
        {
            faults.Add(ofClock);
        }

        if (hasFailed)
        {
            var cause = $"The service could not read the signal of the sensor '{node.Id}', so a fall may have been missed. "
                + "Check on the person, and tell your administrator.";
            faults.Add(new NodeFault("undecodable", node.MeasuredAt, HidesFalls: true, cause));
        }

        return [.. faults.Select(node.DatedAsFirstTold)];
    }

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

        public IReadOnlyList<NodeFault> Faults { get; set; } = [];

        public static Node From(NodeStatus status) => new(status.Node)
        {
            MeasuredAt = status.MeasuredAt,
            Battery = status.Battery,
            LowSince = status.LowSince,
            UnwornSince = status.UnwornSince,
            Faults = status.Faults,
        };

        /// <summary>An alert's id derives from the date, so it must not move with a clock that is corrected meanwhile.</summary>
        public NodeFault DatedAsFirstTold(NodeFault fault)
        {
            var told = Faults.FirstOrDefault(old => old.Kind == fault.Kind && old.HidesFalls == fault.HidesFalls);
            return fault with { Since = told?.Since ?? MeasuredAt };
        }
    }
}
