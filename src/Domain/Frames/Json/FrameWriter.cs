using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace BsnCloud.Domain.Frames.Json;

internal static class FrameWriter
{
    public static byte[] Write(IReadOnlyList<Frame> frames)
    {
        var output = new ArrayBufferWriter<byte>(4096);
        using var json = new Utf8JsonWriter(output);
        json.WriteStartObject();
        json.WriteStartArray("frames"u8);
        foreach (var frame in frames)
        {
            WriteFrame(json, frame);
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        return output.WrittenSpan.ToArray();
    }

    private static void WriteFrame(Utf8JsonWriter json, Frame frame)
    {
        json.WriteStartObject();
        json.WriteString("subject"u8, frame.Subject);
        json.WriteNumber("start"u8, frame.Start.UnixMs);
        json.WriteNumber("rateHz"u8, frame.RateHz);
        json.WriteStartArray("nodes"u8);
        foreach (var node in frame.Nodes)
        {
            WriteNode(json, node);
        }

        json.WriteEndArray();
        if (frame.Links.Length > 0)
        {
            json.WriteStartArray("links"u8);
            foreach (var link in frame.Links)
            {
                WriteLink(json, link);
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static void WriteLink(Utf8JsonWriter json, LinkSignal link)
    {
        json.WriteStartObject();
        json.WriteString("from"u8, link.From);
        json.WriteString("to"u8, link.To);
        WriteSamples(json, "rssi"u8, link.Rssi, (int)Sample.PerRssiUnit);
        json.WriteEndObject();
    }

    private static void WriteNode(Utf8JsonWriter json, NodeSignal node)
    {
        json.WriteStartObject();
        json.WriteString("node"u8, node.Node);
        WriteSamples(json, "x"u8, node.Acceleration?.X, (int)Sample.PerG);
        WriteSamples(json, "y"u8, node.Acceleration?.Y, (int)Sample.PerG);
        WriteSamples(json, "z"u8, node.Acceleration?.Z, (int)Sample.PerG);
        WriteSamples(json, "gx"u8, node.Rotation?.X, (int)Sample.PerDegreePerSecond);
        WriteSamples(json, "gy"u8, node.Rotation?.Y, (int)Sample.PerDegreePerSecond);
        WriteSamples(json, "gz"u8, node.Rotation?.Z, (int)Sample.PerDegreePerSecond);
        WriteCodes(json, "tilt"u8, node.TiltCodes);
        WriteCodes(json, "states"u8, node.States);
        if (node.Battery is { } battery)
        {
            json.WriteNumber("battery"u8, battery);
        }

        json.WriteEndObject();
    }

    private static void WriteCodes(Utf8JsonWriter json, ReadOnlySpan<byte> name, byte[]? codes)
    {
        if (codes is null)
        {
            return;
        }

        var samples = Array.ConvertAll(codes, code => code == NodeSignal.MissingCode ? Sample.Missing : code);
        WriteSamples(json, name, samples, scale: 1);
    }

    // Fixed point prints exactly with integer arithmetic, which is far cheaper than the shortest form of a double.
    private static void WriteSamples(Utf8JsonWriter json, ReadOnlySpan<byte> name, short[]? samples, int scale)
    {
        if (samples is null)
        {
            return;
        }

        var text = ArrayPool<byte>.Shared.Rent((samples.Length * "-32.767,".Length) + "[]".Length);
        text[0] = (byte)'[';
        var length = 1;
        foreach (var sample in samples)
        {
            length += WriteSample(text.AsSpan(length), sample, scale);
            text[length] = (byte)',';
            length++;
        }

        // The closing bracket takes the place of the last comma, if there is one.
        length = Math.Max(length, "[]".Length);
        text[length - 1] = (byte)']';
        json.WritePropertyName(name);
        json.WriteRawValue(text.AsSpan(0, length), skipInputValidation: true);
        ArrayPool<byte>.Shared.Return(text);
    }

    /// <returns>The number of bytes written.</returns>
    private static int WriteSample(Span<byte> text, short sample, int scale)
    {
        if (sample == Sample.Missing)
        {
            "null"u8.CopyTo(text);
            return "null".Length;
        }

        // The digits of a positive number overwrite the sign, which spares a branch that noise makes unpredictable.
        text[0] = (byte)'-';
        var length = sample < 0 ? 1 : 0;
        var (whole, fraction) = Math.DivRem(Math.Abs((int)sample), scale);
        whole.TryFormat(text[length..], out var wholeDigits, provider: CultureInfo.InvariantCulture);
        length += wholeDigits;
        if (fraction > 0)
        {
            text[length] = (byte)'.';
            length++;
        }

        while (fraction > 0)
        {
            var (digit, rest) = Math.DivRem(fraction * 10, scale);
            text[length] = (byte)('0' + digit);
            length++;
            fraction = rest;
        }

        return length;
    }
}
