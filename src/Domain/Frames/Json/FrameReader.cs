using System.Text.Json;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>
/// Reads one frame's object. Samples are scaled as they are read, so a unit that follows them makes it read the object again.
/// </summary>
internal static class FrameReader
{
    public static Frame Read(ref JsonCursor json, double scale = Sample.PerG)
    {
        json.ExpectObject("frame");
        var objectStart = json;
        var fields = default(FieldSet);
        var subject = "";
        var start = MeasuredTime.Zero;
        var rateHz = 0.0;
        NodeSignal[] nodes = [];
        LinkSignal[] links = [];
        var scaleOfNodes = scale;
        while (json.NextField(out var field))
        {
            fields.Add(field);
            switch (field)
            {
                case Field.Subject: subject = json.Text(field); break;
                case Field.Start: start = StartReader.Read(ref json); break;
                case Field.RateHz: rateHz = json.Number(field); break;
                case Field.Unit: scale = NodeReader.ReadUnit(ref json); break;
                case Field.Links: links = ReadLinks(ref json); break;
                case Field.Nodes:
                    nodes = ReadNodes(ref json, scale);
                    scaleOfNodes = scale;
                    break;
                default: json.Skip(); break;
            }
        }

        if (scaleOfNodes != scale && nodes.Length > 0)
        {
            json = objectStart;
            return Read(ref json, scale);
        }

        fields.Require([Field.Subject, Field.Start, Field.RateHz]);
        return new Frame(subject, start, rateHz, nodes, links);
    }

    private static NodeSignal[] ReadNodes(ref JsonCursor json, double scale)
    {
        json.ExpectList(Field.Nodes);
        var nodes = new List<NodeSignal>();
        while (json.Next() != JsonTokenType.EndArray)
        {
            if (nodes.Count == FrameRules.MaxNodes)
            {
                throw FrameRules.TooMany(FrameRules.MaxNodes, "nodes");
            }

            nodes.Add(NodeReader.Read(ref json, scale));
        }

        return [.. nodes];
    }

    private static LinkSignal[] ReadLinks(ref JsonCursor json)
    {
        json.ExpectList(Field.Links);
        var links = new List<LinkSignal>();
        while (json.Next() != JsonTokenType.EndArray)
        {
            if (links.Count == FrameRules.MaxLinks)
            {
                throw FrameRules.TooMany(FrameRules.MaxLinks, "links");
            }

            links.Add(ReadLink(ref json));
        }

        // A link that heard nothing in this frame is no reason to lose the samples.
        return [.. links.Where(link => link.Rssi.Length > 0)];
    }

    private static LinkSignal ReadLink(ref JsonCursor json)
    {
        json.ExpectObject("link");
        var fields = default(FieldSet);
        var from = "";
        var to = "";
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

        if (rssi is null)
        {
            throw new BadFrameException("A link has no 'rssi'.");
        }

        return new LinkSignal(from, to, rssi);
    }
}
