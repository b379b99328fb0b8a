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
    /// <summary>How incoming values stand to stored ones.</summary>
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

        return MergeWithStored(incoming, stored);
    }

    private static (FrameOutcome Outcome, byte[]? Signal) MergeWithStored(JournalFrame incoming, byte[][] stored)
    {
        if (stored.Any(signal => signal.AsSpan().SequenceEqual(incoming.Signal)))
        {
            return (new FrameOutcome(Stored: false), null);
        }

        var frame = incoming.Decode();
        var earlier = stored.Select(signal => (incoming with { Signal = signal }).Decode()).ToList();
        string? conflict = null;

        bool IsNew(string name, List<Match> matches)
        {
            if (matches.Contains(Match.Differs))
            {
                conflict ??= name;
                return false;
            }

            return !matches.Contains(Match.Known);
        }

        var nodes = frame.Nodes.Where(node => IsNew(node.Node, MatchesOf(node, frame.RateHz, earlier))).ToArray();
        var links = frame.Links.Where(link => IsNew($"{link.From}:{link.To}", MatchesOf(link, earlier))).ToArray();
        if (nodes.Length == 0 && links.Length == 0)
        {
            return (new FrameOutcome(Stored: false, conflict), null);
        }

        return (new FrameOutcome(Stored: true, conflict), BinaryFrames.WriteSignal(frame with { Nodes = nodes, Links = links }));
    }

    private static List<Match> MatchesOf(NodeSignal node, double rateHz, List<Frame> earlier)
    {
        var matches = new List<Match>();
        foreach (var frame in earlier)
        {
            foreach (var old in frame.Nodes.Where(old => old.Node == node.Node))
            {
                matches.Add(Compare(node, old, sameRate: rateHz == frame.RateHz));
            }
        }

        return matches;
    }

    private static List<Match> MatchesOf(LinkSignal link, List<Frame> earlier) => earlier
        .SelectMany(frame => frame.Links)
        .Where(old => old.From == link.From && old.To == link.To)
        .Select(old => Compare<short>(link.Rssi, old.Rssi))
        .ToList();

    private static Match Compare(NodeSignal node, NodeSignal old, bool sameRate)
    {
        List<Match> channels = [.. Compare(node.Acceleration, old.Acceleration), .. Compare(node.Rotation, old.Rotation)];
        if (node.TiltCodes is not null)
        {
            channels.Add(Compare(node.TiltCodes, old.TiltCodes));
        }

        if (node.States is not null)
        {
            channels.Add(Compare(node.States, old.States));
        }

        // A node without samples brings only its battery's level.
        if (channels.Count == 0)
        {
            return old.Battery is null ? Match.Absent : Match.Known;
        }

        var sharesAChannel = channels.Exists(match => match != Match.Absent);
        if (channels.Contains(Match.Differs) || (sharesAChannel && !sameRate))
        {
            return Match.Differs;
        }

        return channels.TrueForAll(match => match == Match.Known) ? Match.Known : Match.Longer;
    }

    private static Match[] Compare(Triaxial? values, Triaxial? old) =>
        values is null ? [] : [Compare(values.X, old?.X), Compare(values.Y, old?.Y), Compare(values.Z, old?.Z)];

    private static Match Compare<T>(T[] values, T[]? old)
        where T : struct
    {
        if (old is null)
        {
            return Match.Absent;
        }

        var shared = Math.Min(values.Length, old.Length);
        if (!MemoryMarshal.AsBytes(values.AsSpan(0, shared)).SequenceEqual(MemoryMarshal.AsBytes(old.AsSpan(0, shared))))
        {
            return Match.Differs;
        }

        return values.Length > old.Length ? Match.Longer : Match.Known;
    }
}
