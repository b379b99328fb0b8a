using System.Text.RegularExpressions;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recordings;

/// <param name="Name">Empty for the one sensor of a vendor's file.</param>
public sealed record NodeColumns(string Name, int[] Acceleration, int[]? Rotation);

public sealed record LinkColumn(string From, string To, int Column);

/// <summary>What each column holds, by its name. Columns that it does not know are ignored.</summary>
public sealed partial record ColumnMap(string[] Names, int? Time, NodeColumns[] Nodes, LinkColumn[] Links, int? Label)
{
    public const string GravityAdvice = "Posture needs gravity. Export raw acceleration instead: in phyphox \"Acceleration with g\", "
        + "in Sensor Logger TotalAcceleration.csv, in Movella DOT a mode with Acc_X such as \"Rate quantities\".";

    private static readonly string[] TimeWords = ["time", "epoc", "timestamp", "t", "epoch", "datetime", "unixtime", "sampletimefine",
        "elapsed", "seconds", "date"];
    private static readonly string[] AccelerationWords = ["a", "acc", "accel", "acceleration", "accelerometer", "axis", "total", "raw",
        "calibrated"];
    private static readonly string[] RotationWords = ["g", "gyr", "gyro", "gyroscope", "rotation", "rate"];
    private static readonly string[] NoGravityWords = ["linear", "free", "user", "lin"];
    private static readonly string[] OtherWords = ["euler", "quat", "q", "m", "mag", "magnetometer", "magnetic", "gravity", "orientation",
        "dq", "dv", "velocity"];

    /// <summary>Whether the cells look like a header: three of them name axes, or one a link.</summary>
    public static bool NamesSignal(string[] cells) =>
        cells.Count(cell => AxisOf(cell) is not null) >= 3 || cells.Any(cell => LinkOf(cell, 0) is not null);

    public static ColumnMap Of(string path, TableShape shape, RecordingOptions options)
    {
        var names = options.Columns?.Split(',', StringSplitOptions.TrimEntries) ?? shape.Header ?? Unnamed(path, shape);
        var axes = names.Select((name, column) => (Axis: AxisOf(name), Column: column)).Where(found => found.Axis is not null)
            .ToLookup(found => (found.Axis!.Node, found.Axis.Kind), found => (found.Axis!.Index, found.Column));
        int[] Triple((string Node, Kind Kind) key) => [.. Enumerable.Range(0, 3).Select(axis => axes[key].Where(found => found.Index == axis).ToList() switch
        {
            [var only] => only.Column,
            [] => throw new InputException(
                $"{path}, line {shape.LinesAbove}, column {axes[key].First().Column + 1}: '{names[axes[key].First().Column]}' has no {"xyz"[axis]} column beside it."),
            var both => throw new InputException(
                $"{path}, line {shape.LinesAbove}, column {both[1].Column + 1}: '{names[both[1].Column]}' names the same axis as column {both[0].Column + 1}."),
        })];

        NodeColumns[] nodes = [.. axes.Select(group => group.Key).Where(key => key.Kind == Kind.Acceleration)
            .Select(key => new NodeColumns(
                key.Node, Triple(key), axes.Contains((key.Node, Kind.Rotation)) ? Triple((key.Node, Kind.Rotation)) : null))];
        LinkColumn[] links = [.. names.Select(LinkOf).OfType<LinkColumn>()];
        if (nodes.Length + links.Length == 0)
        {
            throw new InputException(axes.Any(group => group.Key.Kind == Kind.NoGravity)
                ? $"{path}, line {shape.LinesAbove}: this is acceleration with gravity removed. {GravityAdvice}"
                : $"{path}, line {shape.LinesAbove}: no column is named like x, y and z or NODE_x. Name them with --columns, such as --columns time,x,y,z.");
        }

        foreach (var (node, column) in nodes.Where(node => node.Name.Length > 0).Select(node => (node.Name, node.Acceleration[0]))
            .Concat(links.SelectMany(link => new[] { (link.From, link.Column), (link.To, link.Column) })))
        {
            if (FrameRules.CheckName(node, "node") is { } error)
            {
                throw new InputException($"{path}, line {shape.LinesAbove}, column {column + 1}: {error}");
            }
        }

        if (links.GroupBy(link => (link.From, link.To)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(
                $"{path}, line {shape.LinesAbove}, column {twice.Last().Column + 1}: the same link as column {twice.First().Column + 1}.");
        }

        var time = TimeWords.Select(word => Array.FindIndex(names, name => AxisOf(name) is null && Words(name).Contains(word)))
            .FirstOrDefault(column => column >= 0, -1);
        var label = Array.FindIndex(names, name => name.Equals("label", StringComparison.OrdinalIgnoreCase));
        return new ColumnMap(names, time < 0 ? null : time, nodes, links, label < 0 || !options.Labels ? null : label)
            .Keeping(path, options);
    }

    /// <summary>For each of a row's values, the factor to a frame's fixed point.</summary>
    public double[] Scales(AccelerationUnit unit) =>
    [
        .. Nodes.SelectMany(node => node.Acceleration).Select(_ => Sample.PerG / unit.OneG),
        .. Nodes.SelectMany(node => node.Rotation ?? [])
            .Select(column =>
                Sample.PerDegreePerSecond * (Names[column].Contains("rad", StringComparison.OrdinalIgnoreCase) ? 180 / Math.PI : 1)),
        .. Links.Select(_ => Sample.PerRssiUnit),
    ];

    private static string[] Unnamed(string path, TableShape shape) => shape.FirstRow.Reverse().SkipWhile(cell => cell.Length == 0).Count() switch
    {
        3 => ["x", "y", "z"],
        4 => ["time", "x", "y", "z"],
        var count => throw new InputException(
            $"{path}, line {shape.LinesAbove + 1}: {count} columns without a header. Name them with --columns, such as --columns time,x,y,z,-,-."),
    };

    private static List<string> Words(string name) =>
        [.. Word().Matches(Brackets().Replace(name, " ")).Select(word => word.Value.ToLowerInvariant())];

    private static LinkColumn? LinkOf(string name, int column) =>
        name.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) is ["rssi", { Length: > 0 } from, { Length: > 0 } to]
            ? new(from, to, column)
            : null;

    private static Axis? AxisOf(string name)
    {
        var words = Words(name).SelectMany(word => GluedAxis().Match(word) is { Success: true } glued
            ? [glued.Groups[1].Value, glued.Groups[2].Value]
            : new[] { word }).ToList();
        var at = words.FindLastIndex(word => word is "x" or "y" or "z");
        if (at < 0 || name.Contains(':', StringComparison.Ordinal))
        {
            return null;
        }

        var index = words[at][0] - 'x';

        // What follows the axis is a unit, and a "g" there is no gyroscope.
        var rest = words.Take(at).Concat(words.Skip(at + 1).Where(word => word.Length > 2)).ToList();
        var kind = rest.Intersect(NoGravityWords).Any() ? Kind.NoGravity
            : rest.Intersect(OtherWords).Any() ? Kind.Other
            : rest.Intersect(RotationWords).Any() || RotationUnit().IsMatch(name) ? Kind.Rotation
            : Kind.Acceleration;
        var node = string.Join(
            '_', rest.Where(word => !AccelerationWords.Contains(word) && !RotationWords.Contains(word) && !NoGravityWords.Contains(word)));

        // Any other node id is kept as it was typed, because the subject's set-up maps it by that name.
        var typed = PlainColumn().Match(name).Groups[1].Value;
        return new Axis(node.Length > 0 && Placement.SiteOf(
            node) is null && typed.Length > 0 && kind is Kind.Acceleration or Kind.Rotation ? typed : node, kind, index);
    }

    private ColumnMap Keeping(string path, RecordingOptions options)
    {
        var nodes = Nodes;
        if (options.Nodes is { } wanted)
        {
            static bool Fits(string node, string name) =>
                node.Equals(name, StringComparison.OrdinalIgnoreCase) || node.EndsWith("t_" + name, StringComparison.OrdinalIgnoreCase);
            string NameOf(NodeColumns node) => node.Name.Length > 0 ? node.Name : options.Placement ?? "waist";
            nodes = [.. nodes.Where(node => wanted.Any(name => Fits(NameOf(node), name)))];
            LinkColumn[] links =
                [.. Links.Where(link => wanted.Any(name => Fits(link.From, name)) && wanted.Any(name => Fits(link.To, name)))];
            return nodes.Length + links.Length > 0
                ? (this with { Nodes = nodes, Links = links }).Keeping(path, options with { Nodes = null })
                : throw new MissingNodesException(
                    $"{path} has no node {string.Join(" or ", wanted)}. It has {string.Join(", ", Nodes.Select(NameOf))}.");
        }

        return (options.Placement, nodes) switch
        {
            ({ } placement, [var only]) => this with { Nodes = [only with { Name = Placement.Require(placement) }] },
            (not null, _) =>
                throw new InputException(
                    $"{path} has {nodes.Length} nodes, and --placement names the node of a one-sensor file. Pick one with --nodes."),
            _ => this,
        };
    }

    [GeneratedRegex(@"[\(\[].*?[\)\]]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex("^(a|g|m|q|acc|accel|gyr|gyro|mag)([xyz])$")]
    private static partial Regex GluedAxis();

    [GeneratedRegex(@"(deg|°|rad)\s*/\s*s|dps", RegexOptions.IgnoreCase)]
    private static partial Regex RotationUnit();

    [GeneratedRegex(@"^(.+)_g?[xyz]$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainColumn();

    private enum Kind
    {
        Acceleration,
        Rotation,
        NoGravity,
        Other,
    }

    private sealed record Axis(string Node, Kind Kind, int Index);
}

/// <summary>The file holds none of the nodes that were asked for.</summary>
public sealed class MissingNodesException(string message) : InputException(message);
