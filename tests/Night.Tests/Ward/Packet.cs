namespace BsnCloud.Night.Tests.Ward;

/// <summary>A frame on its way to the service.</summary>
/// <param name="Taken">When its first sample was truly taken, whatever its date says.</param>
/// <param name="Due">When its gateway has it.</param>
internal sealed record Packet(Resident Resident, Frame Frame, ReceivedTime Taken, ReceivedTime Due, SimulatedGateway Gateway)
{
    public Packet Redated(TimeSpan by) => this with { Frame = Frame with { Start = Frame.Start + by } };

    public Packet WithNodes(IEnumerable<NodeSignal> nodes) => this with { Frame = Frame with { Nodes = [.. nodes] } };

    public override string ToString() =>
        $"taken {Taken.Text()}, dated {Frame.Start.ToDateTimeOffset().Text()}, through {Gateway}: "
        + $"{Frame.SampleCount} samples of {string.Join(' ', Frame.Nodes.Select(node => node.Node))}";
}
