using BsnCloud.Domain.Frames;

namespace BsnCloud.Cli.Decode;

/// <summary>
/// Each axis's lowest and highest value in a fixed number of columns, which widen as the recording grows. No peak is lost.
/// </summary>
internal sealed class SignalSketch
{
    private const int MostColumns = 2048;

    public long ColumnMs { get; private set; } = 20;

    public long EndMs { get; private set; }

    /// <summary>By node: for each column, for x, y and z. An empty column's low is above its high.</summary>
    public Dictionary<string, (short Low, short High)[,]> Nodes { get; } = [];

    public void Add(Frame frame)
    {
        for (EndMs = Math.Max(EndMs, frame.EndMs); EndMs >= MostColumns * ColumnMs; ColumnMs *= 2)
        {
            Nodes.Keys.ToList().ForEach(node => Nodes[node] = Halved(Nodes[node]));
        }

        foreach (var node in frame.Nodes.Where(node => node.Acceleration is not null))
        {
            var columns = Nodes.TryGetValue(node.Node, out var known) ? known : Nodes[node.Node] = Halved(null);
            short[][] axes = [node.Acceleration!.X, node.Acceleration.Y, node.Acceleration.Z];
            for (var i = 0; i < node.SampleCount; i++)
            {
                var column = frame.TimeOf(i) / ColumnMs;
                for (var axis = 0; axis < axes.Length; axis++)
                {
                    columns[column, axis] = axes[axis][i] == Sample.Missing
                        ? columns[column, axis]
                        : Join(columns[column, axis], (axes[axis][i], axes[axis][i]));
                }
            }
        }
    }

    private static (short, short) Join((short Low, short High) a, (short Low, short High) b) =>
        (Math.Min(a.Low, b.Low), Math.Max(a.High, b.High));

    private static (short Low, short High)[,] Halved((short, short)[,]? columns)
    {
        var halved = new (short, short)[MostColumns, 3];
        foreach (var (column, axis) in Enumerable.Range(0, MostColumns * 3).Select(cell => (cell / 3, cell % 3)))
        {
            halved[column, axis] = columns is not null && column < MostColumns / 2
                ? Join(columns[2 * column, axis], columns[(2 * column) + 1, axis])
                : (short.MaxValue, short.MinValue);
        }

        return halved;
    }
}
