using System.Text.Json;
using System.Text.RegularExpressions;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>Holds today's JSON against a release's from another run: each field must be there, with the same kind of value.</summary>
internal static partial class JsonShapes
{
    public static IEnumerable<string> Breaks(JsonElement released, JsonElement today, string path)
    {
        // A null tells nothing of the field's type.
        if (released.ValueKind == JsonValueKind.Null)
        {
            return [];
        }

        if (KindOf(released) != KindOf(today))
        {
            return [$"{path} was {KindOf(released)}, and is {KindOf(today)}"];
        }

        return released.ValueKind switch
        {
            JsonValueKind.Object => released.EnumerateObject().SelectMany(field => FieldBreaks(field, today, $"{path}.{field.Name}")),
            JsonValueKind.Array => FirstItemBreaks(released, today, path),
            _ => [],
        };
    }

    private static IEnumerable<string> FieldBreaks(JsonProperty released, JsonElement today, string path) =>
        today.TryGetProperty(released.Name, out var value) ? Breaks(released.Value, value, path) : [$"{path} is gone"];

    private static IEnumerable<string> FirstItemBreaks(JsonElement released, JsonElement today, string path)
    {
        if (released.GetArrayLength() == 0)
        {
            return [];
        }

        return today.GetArrayLength() == 0 ? [$"{path} is empty"] : Breaks(released[0], today[0], $"{path}[0]");
    }

    private static string KindOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.True or JsonValueKind.False => "Boolean",
        JsonValueKind.String when UtcTime().IsMatch(value.ToString()) => "Time",
        _ => value.ValueKind.ToString(),
    };

    [GeneratedRegex(@"^\d{4}-\d\d-\d\dT[\d:.]+Z$")]
    private static partial Regex UtcTime();
}
