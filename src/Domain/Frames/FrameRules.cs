using BsnCloud.Domain.Time;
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

    internal const string StartOutOfRange = "'start' is not a time after 1970 in Unix milliseconds.";

    /// <summary>The start of the year 9999, so that a frame's end is always a date too.</summary>
    public static MeasuredTime MaxStart => new(253_370_764_800_000);

    /// <summary>Why the frame cannot be used, or null. The subject's existence and the frame's age are for the receiver to judge.</summary>
    public static string? Check(Frame frame) =>
        CheckName(frame.Subject, "subject")
        ?? CheckStart(frame.Start)
        ?? CheckNodes(frame.Nodes)
        ?? CheckLinks(frame.Links)
        ?? CheckRateAndLength(frame);

    public static string? CheckName(string name, string field)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            return $"'{field}' is missing or empty.";
        }

        if (name.Length > MaxNameLength)
        {
            return $"'{field}' is longer than {MaxNameLength} characters.";
        }

        return HasControlCharacter(name) ? $"'{field}' holds a control character." : null;
    }

    internal static BadFrameException TooMany(int limit, string what) => new($"The frame has more than {limit} {what}.");

    private static bool HasControlCharacter(ReadOnlySpan<char> name) =>
        name.ContainsAnyInRange('\0', '\u001f') || name.ContainsAnyInRange('\u007f', '\u009f');

    private static string? CheckStart(MeasuredTime start) => start < MeasuredTime.Zero || start > MaxStart ? StartOutOfRange : null;

    private static string? CheckNodes(NodeSignal[] nodes)
    {
        if (nodes.Length > MaxNodes)
        {
            return TooMany(MaxNodes, "nodes").Message;
        }

        for (var i = 0; i < nodes.Length; i++)
        {
            var error = CheckName(nodes[i].Node, "node") ?? CheckChannels(nodes[i]);
            if (error is not null)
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
        var samplesFit = HasLength(node.Acceleration, count) && HasLength(node.Rotation, count);
        var codesFit = HasLength(node.TiltCodes, count) && HasLength(node.States, count);
        if (!samplesFit || !codesFit)
        {
            return $"The channels of node '{node.Node}' differ in length. Send null for a missing sample.";
        }

        if (count == 0 && node.Battery is null)
        {
            return $"Node '{node.Node}' has no samples.";
        }

        var hasBadTiltCode = node.TiltCodes.AsSpan().ContainsAnyInRange<byte>(MaxTiltCode + 1, NodeSignal.MissingCode - 1);
        return hasBadTiltCode ? $"Node '{node.Node}' has a tilt code above {MaxTiltCode}." : null;
    }

    private static bool HasLength(Triaxial? axes, int count) =>
        axes is null || (axes.X.Length == count && axes.Y.Length == count && axes.Z.Length == count);

    private static bool HasLength(byte[]? codes, int count) => codes is null || codes.Length == count;

    private static string? CheckLinks(LinkSignal[] links)
    {
        if (links.Length > MaxLinks)
        {
            return TooMany(MaxLinks, "links").Message;
        }

        for (var i = 0; i < links.Length; i++)
        {
            var (from, to, rssi) = links[i];
            var error = CheckName(from, "from") ?? CheckName(to, "to");
            if (error is not null)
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
        if (count == 0)
        {
            return "The frame has no samples in 'nodes' or 'links'.";
        }

        var hasMotion = Array.Exists(frame.Nodes, node => node.Acceleration is not null || node.Rotation is not null);
        var lowest = hasMotion ? MinRateHz : MinSlowRateHz;
        var isRateInRange = frame.RateHz >= lowest && frame.RateHz <= MaxRateHz; // False for NaN too.
        if (!isRateInRange)
        {
            return Invariant($"'rateHz' is {frame.RateHz}; it must be from {lowest} to {MaxRateHz}.");
        }

        var seconds = count / frame.RateHz;
        return seconds > MaxSeconds ? $"The frame is longer than {MaxSeconds} seconds. Cut it into shorter frames." : null;
    }
}
