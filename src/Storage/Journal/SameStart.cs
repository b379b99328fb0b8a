using System.Runtime.InteropServices;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;

namespace BsnCloud.Storage.Journal;

/// <param name="Stored">Whether the frame added anything to the journal.</param>
/// <param name="Conflict">A node or link for which other values were stored first, and stay.</param>
public readonly record struct FrameOutcome(bool Stored, string? Conflict = null);

/// <summary>
/// The rule for frames of one subject that start at the same time: what is new is kept, and on a conflict the first stays.
/// </summary>
internal static class SameStart
{
    private enum Match
    {
        Absent,
        Known,
        Longer,
        Differs,
    }

    /// <returns>The outcome, and the signal to store beside <paramref name="stored"/>, if any.</returns>
    public static (FrameOutcome Outcome, byte[]? Signal) Merge(JournalFrame incoming, byte[][] stored)
    {
        if (stored.Length == 0)
        {
            return (new FrameOutcome(Stored: true), incoming.Signal);
        }

        if (stored.Any(signal => signal.AsSpan().SequenceEqual(incoming.Signal)))
        {
            return (new FrameOutcome(Stored: false), null);
        }

        var frame = incoming.Decode();
        var earlier = stored.Select(signal => (incoming with { Signal = signal }).Decode()).ToList();
        string? conflict = null;

        bool IsNew(string name, IEnumerable<Match> comparisons)
        {
            var matches = comparisons.ToList();
            conflict ??= matches.Contains(Match.Differs) ? name : null;
            return !matches.Contains(Match.Differs) && !matches.Contains(Match.Known);
        }

        var rest = frame with
        {
            Nodes = [.. frame.Nodes.Where(node => IsNew(node.Node, earlier.SelectMany(old => old.Nodes
                .Where(other => other.Node == node.Node)
                .Select(other => Compare(node, other, frame.RateHz == old.RateHz)))))],
            Links = [.. frame.Links.Where(link => IsNew($"{link.From}:{link.To}", earlier.SelectMany(old => old.Links
                .Where(other => (other.From, other.To) == (link.From, link.To))
                .Select(other => Compare<short>(link.Rssi, other.Rssi)))))],
        };
        var isEmpty = rest.Nodes.Length == 0 && rest.Links.Length == 0;
        return (new FrameOutcome(!isEmpty, conflict), isEmpty ? null : BinaryFrames.WriteSignal(rest));
    }

    private static Match Compare(NodeSignal node, NodeSignal old, bool sameRate)
    {
        Match[] channels =
        [
            .. Compare(node.Acceleration, old.Acceleration),
            .. Compare(node.Rotation, old.Rotation),
            .. node.TiltCodes is null ? [] : new[] { Compare(node.TiltCodes, old.TiltCodes) },
            .. node.States is null ? [] : new[] { Compare(node.States, old.States) },
        ];
        if (channels.Length == 0)
        {
            return old.Battery is null ? Match.Absent : Match.Known;
        }

        return channels.Any(match => match == Match.Differs || (match != Match.Absent && !sameRate)) ? Match.Differs
            : channels.All(match => match == Match.Known) ? Match.Known
            : Match.Longer;
    }

    private static Match[] Compare(Triaxial? values, Triaxial? old) =>
        values is null ? [] : [Compare(values.X, old?.X), Compare(values.Y, old?.Y), Compare(values.Z, old?.Z)];

    private static Match Compare<T>(T[] values, T[]? old)
        where T : struct
    {
        var shared = Math.Min(values.Length, old?.Length ?? 0);
        return old is null ? Match.Absent
            : !MemoryMarshal.AsBytes(values.AsSpan(0, shared)).SequenceEqual(MemoryMarshal.AsBytes(old.AsSpan(0, shared))) ? Match.Differs
            : values.Length > old.Length ? Match.Longer
            : Match.Known;
    }
}
