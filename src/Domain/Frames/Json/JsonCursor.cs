using System.Globalization;
using System.Text;
using System.Text.Json;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>
/// A place in a JSON payload. A copy remembers the place. A value of the wrong type is a <see cref="BadFrameException"/>.
/// </summary>
internal ref struct JsonCursor(ReadOnlySpan<byte> payload)
{
    private ReadOnlySpan<byte> input = payload;
    private Utf8JsonReader reader = new(payload, Options);

    public static JsonReaderOptions Options => new() { MaxDepth = 16 };

    public readonly JsonTokenType Token => reader.TokenType;

    public JsonTokenType Next() => reader.Read() ? reader.TokenType : JsonTokenType.None;

    public void Skip() => reader.Skip();

    /// <summary>Moves to the value of the object's next field. A field that is null counts as left out.</summary>
    public bool NextField(out Field field)
    {
        while (Next() == JsonTokenType.PropertyName)
        {
            var name = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(TextOrNull() ?? "") : reader.ValueSpan;
            field = FieldSet.Find(name);
            if (Next() != JsonTokenType.Null)
            {
                return true;
            }
        }

        field = Field.Other;
        return false;
    }

    public readonly void ExpectObject(string what)
    {
        if (Token != JsonTokenType.StartObject)
        {
            throw new BadFrameException($"A {what} must be a JSON object.");
        }
    }

    public readonly void ExpectList(Field field)
    {
        if (Token != JsonTokenType.StartArray)
        {
            throw MustBe(field, "a list");
        }
    }

    public string Text(Field field)
    {
        if (Token != JsonTokenType.String)
        {
            throw MustBe(field, "text in quotes");
        }

        return TextOrNull() ?? throw MustBe(field, "valid UTF-8");
    }

    /// <summary>A number too large for a double comes back infinite.</summary>
    public readonly double Number(Field field)
    {
        if (Token != JsonTokenType.Number)
        {
            throw MustBe(field, "a number");
        }

        return double.Parse(reader.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    public short[] Samples(Field field, double scale)
    {
        ExpectList(field);
        return TryPlainSamples(scale) ?? SamplesByToken(field, scale);
    }

    public byte[] Codes(Field field)
    {
        ExpectList(field);
        var codes = new List<byte>();
        while (Next() != JsonTokenType.EndArray)
        {
            codes.Add(Code(field));
        }

        return [.. codes];
    }

    private static BadFrameException MustBe(Field field, string what) => new($"'{FieldSet.NameOf(field)}' must be {what}.");

    /// <summary>Null, and the cursor stays, when the list holds more than <see cref="PlainNumbers"/> reads.</summary>
    private short[]? TryPlainSamples(double scale)
    {
        var rest = input[(int)reader.BytesConsumed..];
        var closingBracket = rest.IndexOf((byte)']');
        if (closingBracket < 0)
        {
            return null;
        }

        var samples = PlainNumbers.TryRead(rest[..(closingBracket + 1)], scale);
        if (samples is null)
        {
            return null;
        }

        // The reader goes on at the closing bracket, as if the list were empty.
        input = rest[closingBracket..];
        reader = new Utf8JsonReader(input, isFinalBlock: true, reader.CurrentState);
        reader.Read();
        return samples;
    }

    private short[] SamplesByToken(Field field, double scale)
    {
        var samples = new List<short>();
        while (Next() != JsonTokenType.EndArray)
        {
            if (Token is not (JsonTokenType.Number or JsonTokenType.Null))
            {
                throw new BadFrameException(
                    $"'{FieldSet.NameOf(field)}' must hold only numbers and null; item {samples.Count} is neither.");
            }

            samples.Add(Token == JsonTokenType.Null ? Sample.Missing : Sample.Quantize(Number(field) * scale));
        }

        return [.. samples];
    }

    private byte Code(Field field)
    {
        if (Token == JsonTokenType.Null)
        {
            return NodeSignal.MissingCode;
        }

        if (Token == JsonTokenType.Number && reader.TryGetByte(out var code) && code != NodeSignal.MissingCode)
        {
            return code;
        }

        throw MustBe(field, "a list of whole numbers from 0 to 254, or null");
    }

    private string? TextOrNull()
    {
        try
        {
            return reader.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}
