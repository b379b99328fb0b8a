using System.Text.Json;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>Holds today's JSON against a release's, value by value. Fields may be added, and so may items that have an id.</summary>
internal static class JsonValues
{
    public static IEnumerable<string> Breaks(JsonElement released, JsonElement today, string path)
    {
        if (released.ValueKind == JsonValueKind.Object && today.ValueKind == JsonValueKind.Object)
        {
            return released.EnumerateObject().SelectMany(field => FieldBreaks(field, today, $"{path}.{field.Name}"));
        }

        if (released.ValueKind == JsonValueKind.Array && today.ValueKind == JsonValueKind.Array)
        {
            return ListBreaks([.. released.EnumerateArray()], [.. today.EnumerateArray()], path);
        }

        return JsonElement.DeepEquals(released, today) ? [] : [$"{path} was {released.GetRawText()}, and is {today.GetRawText()}"];
    }

    private static IEnumerable<string> FieldBreaks(JsonProperty released, JsonElement today, string path)
    {
        if (!today.TryGetProperty(released.Name, out var value))
        {
            return [$"{path} is gone"];
        }

        return MovesByAsking(released.Name, today) ? [] : Breaks(released.Value, value, path);
    }

    /// <summary>A key's last use, and the id that each FHIR search gives its own answer.</summary>
    private static bool MovesByAsking(string field, JsonElement owner)
    {
        var isBundle = owner.TryGetProperty("resourceType", out var type) && type.ValueEquals("Bundle");
        return field == "lastContactAt" || (field == "id" && isBundle);
    }

    private static IEnumerable<string> ListBreaks(List<JsonElement> released, List<JsonElement> today, string path)
    {
        var ids = released.Select(IdOf).OfType<string>().ToHashSet();
        if (ids.Count > 0)
        {
            today.RemoveAll(item => IdOf(item) is { } id && !ids.Contains(id));
        }

        if (released.Count != today.Count)
        {
            return [$"{path} had {released.Count} items, and has {today.Count} of them"];
        }

        return released.SelectMany((item, index) => Breaks(item, today[index], $"{path}[{index}]"));
    }

    private static string? IdOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty("id", out var id) ? id.ToString() : null;
}
