using BsnCloud.Domain;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recordings;

/// <summary>Gathers the columns of a header into nodes and links, and refuses a header that is incomplete or ambiguous.</summary>
internal sealed class HeaderReader(string path, int line, string[] names)
{
    private readonly List<AxisColumn> axes = [.. names.Select(ColumnName.AxisOf).OfType<AxisColumn>()];

    public ColumnMap Read()
    {
        var nodeNames = axes.Where(axis => axis.Quantity == Quantity.Acceleration).Select(axis => axis.Node).Distinct();
        var nodes = nodeNames.Select(ColumnsOf).ToArray();
        var links = names.Select(ColumnName.LinkOf).OfType<LinkColumn>().ToArray();
        if (nodes.Length + links.Length == 0)
        {
            throw NoSignal();
        }

        CheckNodeNames(nodes, links);
        CheckNoLinkTwice(links);
        return new ColumnMap(names, FindTime(), nodes, links, FirstColumn(ColumnName.IsLabel));
    }

    private NodeColumns ColumnsOf(string node)
    {
        var acceleration = axes.FindAll(axis => axis.Node == node && axis.Quantity == Quantity.Acceleration);
        var rotation = axes.FindAll(axis => axis.Node == node && axis.Quantity == Quantity.Rotation);
        return new NodeColumns(node, XyzOf(acceleration), rotation.Count > 0 ? XyzOf(rotation) : null);
    }

    private int[] XyzOf(List<AxisColumn> sensor) => [ColumnOf(sensor, 'x'), ColumnOf(sensor, 'y'), ColumnOf(sensor, 'z')];

    private int ColumnOf(List<AxisColumn> sensor, char axis)
    {
        var found = sensor.FindAll(column => column.Axis == axis);
        if (found.Count == 0)
        {
            var first = sensor[0].Column;
            throw Fault(first, $"'{names[first]}' has no {axis} column beside it.");
        }

        if (found.Count > 1)
        {
            var second = found[1].Column;
            throw Fault(second, $"'{names[second]}' names the same axis as column {found[0].Column + 1}.");
        }

        return found[0].Column;
    }

    private int? FindTime()
    {
        foreach (var word in ColumnName.TimeWords)
        {
            if (FirstColumn(name => ColumnName.IsTime(name, word)) is { } column)
            {
                return column;
            }
        }

        return null;
    }

    private int? FirstColumn(Predicate<string> fits)
    {
        var column = Array.FindIndex(names, fits);
        return column < 0 ? null : column;
    }

    private void CheckNodeNames(NodeColumns[] nodes, LinkColumn[] links)
    {
        foreach (var node in nodes.Where(node => node.Name.Length > 0))
        {
            CheckNodeName(node.Name, node.Acceleration[0]);
        }

        foreach (var link in links)
        {
            CheckNodeName(link.From, link.Column);
            CheckNodeName(link.To, link.Column);
        }
    }

    private void CheckNodeName(string node, int column)
    {
        if (FrameRules.CheckName(node, "node") is { } error)
        {
            throw Fault(column, error);
        }
    }

    private void CheckNoLinkTwice(LinkColumn[] links)
    {
        foreach (var same in links.GroupBy(link => (link.From, link.To)))
        {
            if (same.Count() > 1)
            {
                throw Fault(same.Last().Column, $"the same link as column {same.First().Column + 1}.");
            }
        }
    }

    private InputException NoSignal()
    {
        var cause = axes.Exists(axis => axis.Quantity == Quantity.AccelerationWithoutGravity)
            ? $"this is acceleration with gravity removed. {GravityReading.Advice}"
            : "no column is named like x, y and z or NODE_x. Name them with --columns, such as --columns time,x,y,z.";
        return new InputException($"{path}, line {line}: {cause}");
    }

    private InputException Fault(int column, string cause) => new($"{path}, line {line}, column {column + 1}: {cause}");
}
