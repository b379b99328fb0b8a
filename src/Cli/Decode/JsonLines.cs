using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation.Decoding;

namespace BsnCloud.Cli.Decode;

/// <summary>The output of <c>bsn decode --json</c>: postures, then segments of activity, then alerts, each in order of time.</summary>
internal static class JsonLines
{
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(DecodedFile result)
    {
        var falls = result.Timeline.Falls.Select(fall =>
            (fall.At, Text: Line(result.File, "alert", json => WriteFall(json, fall, result.GotUpAfter(fall)))));
        var faults = result.Faults.Select(found =>
            (At: found.Fault.Since, Text: Line(result.File, "alert", json => WriteFault(json, found))));
        string[] lines =
        [
            .. result.Timeline.Postures.Select(span => Line(result.File, "posture", json => WritePosture(json, span))),
            .. result.Activity.Select(span => Line(result.File, "segment", json => WriteExtent(json, span))),
            .. falls.Concat(faults).OrderBy(alert => alert.At).Select(alert => alert.Text),
        ];
        return string.Concat(lines);
    }

    private static string Line(string file, string type, Action<Utf8JsonWriter> writeFields)
    {
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line, Options);
        json.WriteStartObject();
        json.WriteString("file", file);
        json.WriteString("type", type);
        writeFields(json);
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(line.WrittenSpan) + "\n";
    }

    private static void WriteExtent(Utf8JsonWriter json, LabelledSpan span)
    {
        json.WriteNumber("start", Seconds(span.Start));
        json.WriteNumber("end", Seconds(span.End));
    }

    private static void WritePosture(Utf8JsonWriter json, LabelledSpan span)
    {
        WriteExtent(json, span);
        json.WriteString("posture", span.Label);
        json.WriteNumber("confidence", Math.Round(span.Confidence, 3));
    }

    private static void WriteFall(Utf8JsonWriter json, Fall fall, MeasuredTime? gotUp)
    {
        json.WriteString("kind", AlertKind.Fall);
        json.WriteNumber("at", Seconds(fall.At));
        json.WriteNumber("raisedAt", Seconds(fall.DecidedAt));
        WriteNumberOrNull(json, "impactG", fall.ImpactG is { } impact ? Math.Round(impact, 2) : null);
        json.WriteString("direction", fall.Direction);
        json.WriteString("postureBefore", fall.PostureBefore);
        WriteNumberOrNull(json, "gotUpAt", gotUp is { } time ? Seconds(time) : null);
    }

    private static void WriteFault(Utf8JsonWriter json, FoundFault found)
    {
        json.WriteString("kind", AlertKind.SensorFault);
        json.WriteNumber("at", Seconds(found.Fault.Since));
        json.WriteNumber("raisedAt", Seconds(found.RaisedAt));
        json.WriteString("node", found.Node);
        json.WriteString("cause", found.Fault.Cause);
        json.WriteBoolean("hidesFalls", found.Fault.HidesFalls);
    }

    private static void WriteNumberOrNull(Utf8JsonWriter json, string name, double? value)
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

    private static double Seconds(MeasuredTime time) => time.MsSince(MeasuredTime.Zero) / 1000.0;
}
