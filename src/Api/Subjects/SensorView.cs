using BsnCloud.Domain.Body;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Subjects;

/// <summary>A node that has been heard from.</summary>
/// <param name="Placement">Null for a node that is neither mapped nor named after a placement.</param>
/// <param name="Faults">A sentence for each thing that is wrong with its signal or clock.</param>
internal sealed record SensorView(string Node, string? Placement, DateTimeOffset MeasuredAt, double? Battery, IReadOnlyList<string> Faults)
{
    public static IReadOnlyList<SensorView> Of(Subject subject, SubjectStatus status)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        return [.. status.Nodes.Where(node => !subject.HasRetired(node.Node, node.MeasuredAt)).Select(node => Of(node, layout))];
    }

    private static SensorView Of(NodeStatus node, BodyLayout layout)
    {
        var faults = node.Faults.Select(fault => fault.Cause).ToList();
        return new SensorView(node.Node, layout.PlacementOf(node.Node), node.MeasuredAt.ToDateTimeOffset(), node.Battery, faults);
    }
}
