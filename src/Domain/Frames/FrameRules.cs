using static System.FormattableString;

namespace BsnCloud.Domain.Frames;

/// <summary>What every frame must satisfy, whichever way it was encoded.</summary>
public static class FrameRules
{
    public const double MinRateHz = 10;
    public const double MaxRateHz = 400;

    /// <summary>For a frame that holds only links, tilt codes or states.</summary>
    public const double MinSlowRateHz = 0.01;

    public const int MaxSeconds = 3600;
    public const int MaxNodes = 32;
    public const int MaxLinks = 128;
    public const int MaxNameLength = 128;
    public const byte MaxTiltCode = 15;

    /// <summary>The start of the year 9999, so that a frame's end is always a date too.</summary>
    public const long MaxStartMs = 253_370_764_800_000;

    internal const string StartOutOfRange = "'start' is not a time after 1970 in Unix milliseconds.";

    /// <summary>Why the frame cannot be used, or null. The subject's existence and the frame's age are for the receiver to judge.</summary>
    public static string? Check(Frame frame) =>
        CheckName(frame.Subject, "subject")
        ?? (frame.StartMs is < 0 or > MaxStartMs ? StartOutOfRange : null)
        ?? CheckNodes(frame.Nodes)
        ?? CheckLinks(frame.Links)
        ?? CheckRateAndLength(frame);

    public static string? CheckName(string name, string field) =>
        string.IsNullOrWhiteSpace(name) ? $"'{field}' is missing or empty."
        : name.Length > MaxNameLength ? $"'{field}' is longer than {MaxNameLength} characters."
        : name.AsSpan().ContainsAnyInRange('\0', '\u001f') || name.AsSpan().ContainsAnyInRange('\u007f', '\u009f')
            ? $"'{field}' holds a control character."
        : null;

    internal static BadFrameException TooMany(int limit, string what) => new($"The frame has more than {limit} {what}.");

    private static string? CheckNodes(NodeSignal[] nodes)
    {
        if (nodes.Length > MaxNodes)
        {
            return TooMany(MaxNodes, "nodes").Message;
        }

        for (var i = 0; i < nodes.Length; i++)
        {
            if ((CheckName(nodes[i].Node, "node") ?? CheckChannels(nodes[i])) is { } error)
            {
                return error;
            }

            for (var earlier = 0; earlier < i; earlier++)
            {
                if (nodes[earlier].Node == nodes[i].Node)
                {
                    return $"Node '{nodes[i].Node}' occurs twice.";
                }
            }
        }

        return null;
    }

    private static string? CheckChannels(NodeSignal node)
    {
        var count = node.SampleCount;
        bool Fits(Triaxial? axes) => axes is null || (axes.X.Length == count && axes.Y.Length == count && axes.Z.Length == count);

        if (!Fits(node.Acceleration) || !Fits(node.Rotation) || (node.TiltCodes?.Length ?? count) != count
            || (node.States?.Length ?? count) != count)
        {
            return $"The channels of node '{node.Node}' differ in length. Send null for a missing sample.";
        }

        return count == 0 && node.Battery is null ? $"Node '{node.Node}' has no samples."
            : node.TiltCodes.AsSpan().ContainsAnyInRange<byte>(MaxTiltCode + 1, NodeSignal.MissingCode - 1)
                ? $"Node '{node.Node}' has a tilt code above {MaxTiltCode}."
            : null;
    }

    private static string? CheckLinks(LinkSignal[] links)
    {
        if (links.Length > MaxLinks)
        {
            return TooMany(MaxLinks, "links").Message;
        }

        for (var i = 0; i < links.Length; i++)
        {
            var (from, to, rssi) = links[i];
            if ((CheckName(from, "from") ?? CheckName(to, "to")) is { } error)
            {
                return error;
            }

            if (rssi.Length == 0)
            {
                return $"The link from '{from}' to '{to}' has no 'rssi' values.";
            }

            for (var earlier = 0; earlier < i; earlier++)
            {
                if (links[earlier].From == from && links[earlier].To == to)
                {
                    return $"The link from '{from}' to '{to}' occurs twice.";
                }
            }
        }

        return null;
    }

    private static string? CheckRateAndLength(Frame frame)
    {
        var count = frame.SampleCount;
        var lowest = Array.Exists(frame.Nodes, node => node.Acceleration is not null || node.Rotation is not null)
            ? MinRateHz
            : MinSlowRateHz;
        return count == 0 ? "The frame has no samples in 'nodes' or 'links'."
            : !(frame.RateHz >= lowest && frame.RateHz <= MaxRateHz)
            ? Invariant($"'rateHz' is {frame.RateHz}; it must be from {lowest} to {MaxRateHz}.")
            : count / frame.RateHz > MaxSeconds ? $"The frame is longer than {MaxSeconds} seconds. Cut it into shorter frames."
            : null;
    }
}
