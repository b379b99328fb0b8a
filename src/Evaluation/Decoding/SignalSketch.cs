using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Evaluation.Decoding;

/// <summary>
/// Each axis's lowest and highest value in a fixed number of columns, which widen as the recording grows. No peak is lost.
/// </summary>
public sealed class SignalSketch
{
    private const int Columns = 2048;
    private const long NarrowestColumnMs = 20;

    public long ColumnMs { get; private set; } = NarrowestColumnMs;

    public MeasuredTime End { get; private set; }

    /// <summary>By node: the columns of x, of y and of z.</summary>
    public Dictionary<string, SampleRange[][]> Nodes { get; } = [];

    public MeasuredTime StartOf(int column) => MeasuredTime.Zero.PlusMs(column * ColumnMs);

    internal void Add(Frame frame)
    {
        End = MeasuredTime.Max(End, frame.End);
        while (End >= StartOf(Columns))
        {
            Widen();
        }

        foreach (var node in frame.Nodes)
        {
            if (node.Acceleration is { } acceleration)
            {
                var axes = AxesOf(node.Node);
                Add(frame, acceleration.X, axes[0]);
                Add(frame, acceleration.Y, axes[1]);
                Add(frame, acceleration.Z, axes[2]);
            }
        }
    }

    private static SampleRange[] EmptyColumns() => [.. Enumerable.Repeat(SampleRange.Empty, Columns)];

    private SampleRange[][] AxesOf(string node)
    {
        if (!Nodes.TryGetValue(node, out var axes))
        {
            axes = [EmptyColumns(), EmptyColumns(), EmptyColumns()];
            Nodes[node] = axes;
        }

        return axes;
    }

    private void Add(Frame frame, short[] samples, SampleRange[] columns)
    {
        for (var i = 0; i < samples.Length; i++)
        {
            if (samples[i] != Sample.Missing)
            {
                var column = frame.TimeOf(i).MsSince(MeasuredTime.Zero) / ColumnMs;
                columns[column] = columns[column].Join(new SampleRange(samples[i], samples[i]));
            }
        }
    }

    /// <summary>Joins the columns in pairs, which frees the second half of them.</summary>
    private void Widen()
    {
        ColumnMs *= 2;
        foreach (var columns in Nodes.Values.SelectMany(axes => axes))
        {
            for (var column = 0; column < Columns / 2; column++)
            {
                columns[column] = columns[2 * column].Join(columns[(2 * column) + 1]);
            }

            columns.AsSpan(Columns / 2).Fill(SampleRange.Empty);
        }
    }
}
