using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Frames;

/// <summary>
/// Evenly spaced samples from some of one subject's nodes. Sample <c>i</c> was measured at
/// <c>i / RateHz</c> seconds after the start. Nobody changes the arrays once the frame is built.
/// </summary>
public sealed record Frame(string Subject, MeasuredTime Start, double RateHz, NodeSignal[] Nodes, LinkSignal[] Links)
{
    /// <summary>The longest node's length; in a frame of links alone, the longest link's.</summary>
    public int SampleCount
    {
        get
        {
            var count = 0;
            foreach (var node in Nodes)
            {
                count = Math.Max(count, node.SampleCount);
            }

            if (count == 0 && Links.Length > 0)
            {
                return Links.Max(link => link.Rssi.Length);
            }

            return count;
        }
    }

    /// <summary>Where the next frame would start.</summary>
    public MeasuredTime End => TimeOf(SampleCount);

    public MeasuredTime TimeOf(int sample) => Start.PlusMs((long)Math.Round(sample * 1000.0 / RateHz));

    /// <summary>Samples <paramref name="from"/> up to, but without, <paramref name="to"/>.</summary>
    public Frame Slice(int from, int to)
    {
        var count = SampleCount;

        // A node without samples is there for its battery, which belongs to every slice.
        var nodesInSlice = Nodes.Where(node => node.SampleCount > from || node.SampleCount == 0);
        return this with
        {
            Start = TimeOf(from),
            Nodes = [.. nodesInSlice.Select(node => node.Slice(from, to))],
            Links = [.. Links.Select(link => link.Slice(from, to, count)).Where(link => link.Rssi.Length > 0)],
        };
    }
}
