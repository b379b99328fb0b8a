using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Cli.Decode;

/// <summary>The output of <c>bsn decode --json</c>: postures, then segments of activity, then alerts, each in order of time.</summary>
internal static class JsonLines
{
    public static string Of(DecodedFile result)
    {
        using var text = new MemoryStream();
        using var json = new Utf8JsonWriter(text, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        void Line(string type, Action fields)
        {
            json.WriteStartObject();
            json.WriteString("file", result.File);
            json.WriteString("type", type);
            fields();
            json.WriteEndObject();
            json.Flush();
            json.Reset();
            text.WriteByte((byte)'\n');
        }

        void Extent(LabelledSpan span)
        {
            json.WriteNumber("start", span.StartMs / 1000.0);
            json.WriteNumber("end", span.EndMs / 1000.0);
        }

        result.Timeline.Postures.ForEach(span => Line("posture", () =>
        {
            Extent(span);
            json.WriteString("posture", span.Label);
            json.WriteNumber("confidence", Math.Round(span.Confidence, 3));
        }));
        result.Timeline.Bouts.FindAll(span => span.Label == Bout.Activity).ForEach(span => Line("segment", () => Extent(span)));
        result.Timeline.Falls.ForEach(fall => Line("alert", () =>
        {
            json.WriteString("kind", AlertKind.Fall);
            json.WriteNumber("at", fall.AtMs / 1000.0);
            json.WriteNumber("raisedAt", fall.DecidedAtMs / 1000.0);
            Optional(json, "impactG", fall.ImpactG is { } impact ? Math.Round(impact, 2) : null);
            json.WriteString("direction", fall.Direction);
            json.WriteString("postureBefore", fall.PostureBefore);
            Optional(json, "gotUpAt", result.Timeline.GotUp.TryGetValue(fall.AtMs, out var upMs) ? upMs / 1000.0 : null);
        }));
        return Encoding.UTF8.GetString(text.GetBuffer(), 0, (int)text.Length);
    }

    private static void Optional(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
