using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Clocks;

namespace BsnCloud.Inference.Repairs;

/// <summary>
/// After a wrong clock, or with two gateways, the journal holds two streams of a node for the same time. Decoded together they
/// blur each other, so a repair follows the one that joins on best.
/// </summary>
internal static class OneStream
{
    /// <param name="frames">Sorted by start, as the result is.</param>
    public static IEnumerable<Frame> Of(IReadOnlyList<Frame> frames)
    {
        var links = frames.Where(frame => frame.Links.Length > 0).Select(frame => frame with { Nodes = [] });
        var nodes = frames.SelectMany(frame => frame.Nodes.Select(signal => frame with { Nodes = [signal], Links = [] }))
            .GroupBy(frame => frame.Nodes[0].Node)
            .SelectMany(ofNode => Follow([.. ofNode]));
        return nodes.Concat(links).OrderBy(frame => frame.Start);
    }

    private static IEnumerable<Frame> Follow(List<Frame> frames)
    {
        Frame? last = null;
        for (var i = 0; i < frames.Count; i++)
        {
            if (last is not null && IsRival(frames, i, last))
            {
                continue;
            }

            if (last is null || frames[i].End > last.End)
            {
                last = frames[i];
            }

            yield return frames[i];
        }
    }

    /// <summary>It starts within the last frame with other values, and a later one joins on better.</summary>
    private static bool IsRival(List<Frame> frames, int index, Frame last)
    {
        var frame = frames[index];
        if (frame.Start >= last.End || Marks.Compare(last, frame) == Likeness.Same)
        {
            return false;
        }

        for (var later = index + 1; later < frames.Count && frames[later].Start <= last.End + Run.Tolerance; later++)
        {
            if (Distance(frames[later].Start, last.End) < Distance(frame.Start, last.End))
            {
                return true;
            }
        }

        return false;
    }

    private static TimeSpan Distance(MeasuredTime a, MeasuredTime b) => (a - b).Duration();
}
