using System.Globalization;
using System.Text.Json;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>
/// Reads one frame's object. Samples are scaled as they are read, so a unit that follows them makes it read the object again.
/// </summary>
internal static class FrameReader
{
    private static readonly string[] TimeFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mmzzz",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzz"];

    public static Frame Read(ref JsonCursor json, double scale = Sample.PerG)
    {
        json.ExpectObject("frame");
        var start = json;
        var (fields, subject, startMs, rateHz) = (default(FieldSet), "", 0L, 0.0);
        NodeSignal[] nodes = [];
        LinkSignal[] links = [];
        var scaleUsed = scale;
        while (json.NextField(out var field))
        {
            fields.Add(field);
            switch (field)
            {
                case Field.Subject: subject = json.Text(field); break;
                case Field.Start: startMs = ReadStart(ref json); break;
                case Field.RateHz: rateHz = json.Number(field); break;
                case Field.Unit: scale = NodeReader.ReadUnit(ref json); break;
                case Field.Nodes: nodes = ReadNodes(ref json, scaleUsed = scale); break;
                case Field.Links: links = ReadLinks(ref json); break;
                default: json.Skip(); break;
            }
        }

        if (scaleUsed != scale && nodes.Length > 0)
        {
            json = start;
            return Read(ref json, scale);
        }

        foreach (var required in (ReadOnlySpan<Field>)[Field.Subject, Field.Start, Field.RateHz])
        {
            if (!fields.Has(required))
            {
                throw new BadFrameException($"'{FieldSet.NameOf(required)}' is missing.");
            }
        }

        return new(subject, startMs, rateHz, nodes, links);
    }

    private static long ReadStart(ref JsonCursor json)
    {
        if (json.Token == JsonTokenType.Number)
        {
            return json.Number(Field.Start) is var ms and >= 0 and <= FrameRules.MaxStartMs
                ? (long)Math.Round(ms)
                : throw new BadFrameException(FrameRules.StartOutOfRange);
        }

        return json.Token == JsonTokenType.String && TryParseTime(json.Text(Field.Start), out var time)
            ? time.AddTicks(time.Year < 9999 ? TimeSpan.TicksPerMillisecond / 2 : 0).ToUnixTimeMilliseconds()
            : throw new BadFrameException("'start' must be Unix milliseconds, or ISO 8601 with an offset, such as 2026-03-01T09:30:00Z.");
    }

    private static bool TryParseTime(string text, out DateTimeOffset time)
    {
        text = text.Trim().ToUpperInvariant().Replace(' ', 'T').Replace(',', '.').Replace("Z", "+00:00", StringComparison.Ordinal);

        // Go and Java write nanoseconds, two digits more than .NET reads.
        var (point, offset) = (text.IndexOf('.', StringComparison.Ordinal), text.AsSpan().LastIndexOfAny('+', '-'));
        if (point >= 0 && offset - point is 9 or 10)
        {
            text = text.Remove(point + 8, offset - point - 8);
        }

        return DateTimeOffset.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out time);
    }

    private static NodeSignal[] ReadNodes(ref JsonCursor json, double scale)
    {
        json.ExpectList(Field.Nodes);
        var nodes = new List<NodeSignal>();
        while (json.Next() != JsonTokenType.EndArray)
        {
            nodes.Add(nodes.Count < FrameRules.MaxNodes
                ? NodeReader.Read(ref json, scale)
                : throw FrameRules.TooMany(FrameRules.MaxNodes, "nodes"));
        }

        return [.. nodes];
    }

    private static LinkSignal[] ReadLinks(ref JsonCursor json)
    {
        json.ExpectList(Field.Links);
        var links = new List<LinkSignal>();
        while (json.Next() != JsonTokenType.EndArray)
        {
            links.Add(links.Count < FrameRules.MaxLinks ? ReadLink(ref json) : throw FrameRules.TooMany(FrameRules.MaxLinks, "links"));
        }

        // A link that heard nothing in this frame is no reason to lose the samples.
        return [.. links.Where(link => link.Rssi.Length > 0)];
    }

    private static LinkSignal ReadLink(ref JsonCursor json)
    {
        json.ExpectObject("link");
        var (fields, from, to) = (default(FieldSet), "", "");
        short[]? rssi = null;
        while (json.NextField(out var field))
        {
            fields.Add(field);
            switch (field)
            {
                case Field.From: from = json.Text(field); break;
                case Field.To: to = json.Text(field); break;
                case Field.Rssi: rssi = json.Samples(field, Sample.PerRssiUnit); break;
                default: json.Skip(); break;
            }
        }

        return new(from, to, rssi ?? throw new BadFrameException("A link has no 'rssi'."));
    }
}
