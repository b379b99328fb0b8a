using System.Buffers;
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
            field = FieldSet.Find(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(TextOrNull() ?? "") : reader.ValueSpan);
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

    public string Text(Field field) =>
        Token != JsonTokenType.String ? throw MustBe(field, "text in quotes") : TextOrNull() ?? throw MustBe(field, "valid UTF-8");

    /// <summary>A number too large for a double comes back infinite.</summary>
    public readonly double Number(Field field) =>
        Token == JsonTokenType.Number
            ? double.Parse(reader.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture)
            : throw MustBe(field, "a number");

    public short[] Samples(Field field, double scale)
    {
        ExpectList(field);
        var rest = input[(int)reader.BytesConsumed..];
        var end = rest.IndexOf((byte)']');
        if (end >= 0 && PlainNumbers.TryRead(rest[..(end + 1)], scale) is { } plain)
        {
            input = rest[end..];
            reader = new Utf8JsonReader(input, isFinalBlock: true, reader.CurrentState);
            reader.Read();
            return plain;
        }

        var samples = new ArrayBufferWriter<short>();
        while (Next() != JsonTokenType.EndArray)
        {
            samples.Write([Token switch
            {
                JsonTokenType.Null => Sample.Missing,
                JsonTokenType.Number => Sample.Quantize(Number(field) * scale),
                _ => throw new BadFrameException(
                    $"'{FieldSet.NameOf(field)}' must hold only numbers and null; item {samples.WrittenCount} is neither."),
            }]);
        }

        return samples.WrittenSpan.ToArray();
    }

    public byte[] Codes(Field field)
    {
        ExpectList(field);
        var codes = new List<byte>();
        while (Next() != JsonTokenType.EndArray)
        {
            codes.Add(Token == JsonTokenType.Null ? NodeSignal.MissingCode
                : Token == JsonTokenType.Number && reader.TryGetByte(out var code) && code != NodeSignal.MissingCode ? code
                : throw MustBe(field, "a list of whole numbers from 0 to 254, or null"));
        }

        return [.. codes];
    }

    private static BadFrameException MustBe(Field field, string what) => new($"'{FieldSet.NameOf(field)}' must be {what}.");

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
