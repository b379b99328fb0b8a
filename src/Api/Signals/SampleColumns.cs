using BsnCloud.Domain.Frames;

namespace BsnCloud.Api.Signals;

/// <summary>The columns of a recording after its time: three for each node, then one for each link, in the order first seen.</summary>
internal sealed class SampleColumns
{
    private const string Axes = "xyz";

    private readonly OrderedDictionary<string, int> nodes = [];
    private readonly OrderedDictionary<(string From, string To), int> links = [];

    public int Count => NodeColumns + links.Count;

    private int NodeColumns => Axes.Length * nodes.Count;

    public static async Task<SampleColumns> OfAsync(IAsyncEnumerable<Frame> frames)
    {
        var columns = new SampleColumns();
        await foreach (var frame in frames)
        {
            columns.Add(frame);
        }

        return columns;
    }

    public IEnumerable<string> Names()
    {
        var nodeNames = nodes.Keys.SelectMany(node => Axes.Select(axis => $"{node}_{axis}"));
        var linkNames = links.Keys.Select(link => $"rssi:{link.From}:{link.To}");
        return nodeNames.Concat(linkNames);
    }

    /// <summary>The column of the node's first axis; null for a node that came after the header was written.</summary>
    public int? Of(NodeSignal node) => nodes.TryGetValue(node.Node, out var index) ? Axes.Length * index : null;

    /// <summary>Null for a link that came after the header was written.</summary>
    public int? Of(LinkSignal link) => links.TryGetValue((link.From, link.To), out var index) ? NodeColumns + index : null;

    /// <summary>A stored sample in its column's unit; null when it is missing.</summary>
    public double? ValueOf(short sample, int column)
    {
        if (sample == Sample.Missing)
        {
            return null;
        }

        var perUnit = column < NodeColumns ? Sample.PerG : Sample.PerRssiUnit;
        return sample / perUnit;
    }

    private void Add(Frame frame)
    {
        foreach (var node in frame.Nodes.Where(node => node.Acceleration is not null))
        {
            nodes.TryAdd(node.Node, nodes.Count);
        }

        foreach (var link in frame.Links)
        {
            links.TryAdd((link.From, link.To), links.Count);
        }
    }
}
