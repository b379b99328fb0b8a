using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recordings;

/// <summary>What each column holds, by its name. Columns that it does not know are ignored.</summary>
public sealed record ColumnMap(string[] Names, int? Time, NodeColumns[] Nodes, LinkColumn[] Links, int? Label)
{
    private const double DegreesInARadian = 180 / Math.PI;

    /// <summary>Whether the cells look like a header: three of them name axes, or one a link.</summary>
    public static bool NamesSignal(string[] cells)
    {
        var axes = cells.Count(cell => ColumnName.AxisOf(cell, column: 0) is not null);
        return axes >= 3 || cells.Any(cell => ColumnName.LinkOf(cell, column: 0) is not null);
    }

    public static ColumnMap Of(string path, TableShape shape, RecordingOptions options)
    {
        var names = options.Columns?.Split(',', StringSplitOptions.TrimEntries) ?? shape.Header ?? GuessNames(path, shape);
        var map = new HeaderReader(path, shape.LinesAbove, names).Read();
        if (!options.Labels)
        {
            map = map with { Label = null };
        }

        if (options.Nodes is { } wanted)
        {
            map = map.Keeping(wanted, options.Placement ?? NodeColumns.UsualPlacement, path);
        }

        if (options.Placement is { } placement)
        {
            map = map.WornAt(placement, path);
        }

        return map;
    }

    /// <summary>For each of a row's values, in the order of <see cref="ValueColumns"/>, the factor to a frame's fixed point.</summary>
    public double[] Scales(AccelerationUnit unit) =>
    [
        .. AccelerationColumns().Select(_ => Sample.PerG / unit.OneG),
        .. RotationColumns().Select(RotationScaleOf),
        .. Links.Select(_ => Sample.PerRssiUnit),
    ];

    /// <summary>Where a row's values come from: each node's acceleration, then each node's rotation, then the links.</summary>
    internal int[] ValueColumns() => [.. AccelerationColumns(), .. RotationColumns(), .. Links.Select(link => link.Column)];

    private static string[] GuessNames(string path, TableShape shape)
    {
        var count = Array.FindLastIndex(shape.FirstRow, cell => cell.Length > 0) + 1;
        return count switch
        {
            3 => ["x", "y", "z"],
            4 => ["time", "x", "y", "z"],
            _ => throw new InputException(
                $"{path}, line {shape.LinesAbove + 1}: {count} columns without a header. "
                + "Name them with --columns, such as --columns time,x,y,z,-,-."),
        };
    }

    /// <summary><c>thigh</c> also stands for <c>left_thigh</c> and <c>right_thigh</c>.</summary>
    private static bool IsCalled(string node, string name) =>
        node.Equals(name, StringComparison.OrdinalIgnoreCase) || node.EndsWith("t_" + name, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<int> AccelerationColumns() => Nodes.SelectMany(node => node.Acceleration);

    private IEnumerable<int> RotationColumns() => Nodes.SelectMany(node => node.Rotation ?? []);

    private double RotationScaleOf(int column)
    {
        var isInRadians = Names[column].Contains("rad", StringComparison.OrdinalIgnoreCase);
        return isInRadians ? Sample.PerDegreePerSecond * DegreesInARadian : Sample.PerDegreePerSecond;
    }

    private ColumnMap Keeping(IReadOnlyList<string> wanted, string unnamedNode, string path)
    {
        bool IsWanted(string node) => wanted.Any(name => IsCalled(node, name));
        string NameOf(NodeColumns node) => node.Name.Length > 0 ? node.Name : unnamedNode;

        var nodes = Array.FindAll(Nodes, node => IsWanted(NameOf(node)));
        var links = Array.FindAll(Links, link => IsWanted(link.From) && IsWanted(link.To));
        if (nodes.Length + links.Length == 0)
        {
            var present = string.Join(", ", Nodes.Select(NameOf));
            throw new InputException($"{path} has no node {string.Join(" or ", wanted)}. It has {present}.");
        }

        return this with { Nodes = nodes, Links = links };
    }

    private ColumnMap WornAt(string placement, string path)
    {
        if (Nodes is not [var only])
        {
            throw new InputException(
                $"{path} has {Nodes.Length} nodes, and --placement names the node of a one-sensor file. Pick one with --nodes.");
        }

        return this with { Nodes = [only with { Name = Placement.Require(placement) }] };
    }
}
