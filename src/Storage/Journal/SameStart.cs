using System.Runtime.InteropServices;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;

namespace BsnCloud.Storage.Journal;

/// <param name="Stored">Whether the frame added anything to the journal.</param>
/// <param name="Conflict">A node or link for which other values were stored first, and stay.</param>
public readonly record struct FrameOutcome(bool Stored, string? Conflict = null);

/// <param name="New">The signal to store beside what is there.</param>
/// <param name="Refused">The signal of the nodes that conflict.</param>
internal readonly record struct Merged(FrameOutcome Outcome, byte[]? New, byte[]? Refused);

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

    public static Merged Merge(JournalFrame incoming, byte[][] stored)
    {
        if (stored.Length == 0)
        {
            return new Merged(new FrameOutcome(Stored: true), incoming.Signal, Refused: null);
        }

        return MergeWithStored(incoming, stored);
    }

    private static Merged MergeWithStored(JournalFrame incoming, byte[][] stored)
    {
        if (stored.Any(signal => signal.AsSpan().SequenceEqual(incoming.Signal)))
        {
            return new Merged(new FrameOutcome(Stored: false), New: null, Refused: null);
        }

        var frame = incoming.Decode();
        var earlier = stored.Select(signal => (incoming with { Signal = signal }).Decode()).ToList();
        var nodes = frame.Nodes.ToLookup(node => Verdict(MatchesOf(node, frame.RateHz, earlier)));
        var links = frame.Links.ToLookup(link => Verdict(MatchesOf(link, earlier)));
        var conflicts =
            nodes[Match.Differs].Select(node => node.Node).Concat(links[Match.Differs].Select(link => $"{link.From}:{link.To}"));

        var added = SignalOf(frame with { Nodes = [.. nodes[Match.Absent]], Links = [.. links[Match.Absent]] });
        var refused = SignalOf(frame with { Nodes = [.. nodes[Match.Differs]], Links = [] });
        return new Merged(new FrameOutcome(Stored: added is not null, conflicts.FirstOrDefault()), added, refused);
    }

    private static byte[]? SignalOf(Frame frame) => frame.Nodes.Length + frame.Links.Length > 0 ? BinaryFrames.WriteSignal(frame) : null;

    /// <summary>Values that go on beyond the stored ones count as absent.</summary>
    private static Match Verdict(List<Match> matches)
    {
        if (matches.Contains(Match.Differs))
        {
            return Match.Differs;
        }

        return matches.Contains(Match.Known) ? Match.Known : Match.Absent;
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
