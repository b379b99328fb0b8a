using System.Text.Json;
using BsnCloud.Domain.Frames.Json;

namespace BsnCloud.Domain.Frames;

/// <summary>The JSON encoding. docs/frames.md gives the fields.</summary>
public static class JsonFrames
{
    private const string Shape = """It must look like {"frames":[…]}.""";
    private const int LongestCause = 160;

    /// <summary>Where the reader's message goes on to its position, or to advice on its own options.</summary>
    private static readonly string[] EndsOfCause = [" LineNumber:", " Change the reader options", " Expected the input to start"];

    public static byte[] Write(IReadOnlyList<Frame> frames) => FrameWriter.Write(frames);

    /// <summary>Leaves out the NUL that ends a C string, or the many that fill its buffer.</summary>
    public static ReadOnlySpan<byte> WithoutTerminator(ReadOnlySpan<byte> json) =>
        json.TrimEnd(" \t\r\n"u8).EndsWith((byte)0) ? json.TrimEnd("\0 \t\r\n"u8) : json;

    internal static List<FrameEntry> Read(ReadOnlySpan<byte> payload)
    {
        payload = WithoutTerminator(payload);
        try
        {
            return ReadPayload(payload);
        }
        catch (JsonException)
        {
            // Only a payload that is not JSON pays for the search.
            return ReadWithNonNumbers(payload);
        }
    }

    private static List<FrameEntry> ReadWithNonNumbers(ReadOnlySpan<byte> payload)
    {
        try
        {
            return ReadPayload(NonNumbers.Replace(payload, "null"u8));
        }
        catch (JsonException failure)
        {
            // A zero is never longer than the word, so the fault keeps its column.
            throw new InputException(Explain(NonNumbers.Replace(payload, "0"u8)), failure);
        }
    }

    private static List<FrameEntry> ReadPayload(ReadOnlySpan<byte> payload)
    {
        var json = new JsonCursor(payload);
        if (json.Next() != JsonTokenType.StartObject)
        {
            throw new InputException($"The payload is not a JSON object. {Shape}");
        }

        List<FrameEntry>? entries = null;
        while (json.NextField(out var field))
        {
            switch (field)
            {
                case Field.Frames when entries is not null:
                    throw new InputException("The payload has 'frames' twice.");
                case Field.Frames when json.Token == JsonTokenType.StartArray:
                    entries = ReadFrames(ref json);
                    break;
                case Field.Unit or Field.Units:
                    throw new InputException("'unit' belongs in a frame or a node, not beside 'frames'.");
                default:
                    json.Skip();
                    break;
            }
        }

        json.Next(); // Throws if anything follows.
        return entries ?? throw new InputException($"The payload has no 'frames' list. {Shape}");
    }

    private static List<FrameEntry> ReadFrames(ref JsonCursor json)
    {
        var entries = new List<FrameEntry>();
        while (json.Next() != JsonTokenType.EndArray)
        {
            if (entries.Count == FramePayload.MaxFrames)
            {
                throw FramePayload.TooManyFrames();
            }

            var start = json;
            try
            {
                entries.Add(FrameEntry.Checked(FrameReader.Read(ref json)));
            }
            catch (BadFrameException failure)
            {
                entries.Add(FrameEntry.Bad(failure.Message));
                json = start;
                json.Skip();
            }
        }

        return entries;
    }

    /// <summary>Finds the fault again with a plain reader, because the cursor's short cuts lose count of lines.</summary>
    private static string Explain(ReadOnlySpan<byte> payload)
    {
        var reader = new Utf8JsonReader(payload, JsonCursor.Options);
        try
        {
            while (reader.Read())
            {
            }

            return "The payload is not valid JSON.";
        }
        catch (JsonException failure)
        {
            var place = $"line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}";
            return $"The payload is not valid JSON at {place}. {CauseOf(failure)}";
        }
    }

    private static string CauseOf(JsonException failure)
    {
        var cause = failure.Message.Split(EndsOfCause, 2, StringSplitOptions.None)[0];

        // The reader quotes the rest of the input after a bad literal.
        var quotesInput = cause.Length > LongestCause || cause.Contains("JSON literal", StringComparison.Ordinal);
        if (quotesInput || cause.Any(char.IsControl))
        {
            return "A value must be a number, a quoted text, true, false or null.";
        }

        return cause;
    }
}
