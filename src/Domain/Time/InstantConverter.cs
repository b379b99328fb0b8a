using System.Text.Json;
using System.Text.Json.Serialization;

namespace BsnCloud.Domain.Time;

/// <summary>Writes a time as ISO 8601 in UTC, and reads that or Unix milliseconds.</summary>
public sealed class InstantConverter : JsonConverter<DateTimeOffset>
{
    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out var unixMs) && Instant.TryFromUnixMs(unixMs, out var time))
        {
            return time;
        }

        if (reader.TokenType == JsonTokenType.String && Instant.TryParse(reader.GetString()!, out time))
        {
            return time;
        }

        throw new JsonException();
    }

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Instant.Format(value));
}
