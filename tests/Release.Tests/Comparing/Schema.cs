using System.Text.Json.Nodes;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>A schema of an OpenAPI description, with its references followed, so that the names of types do not count.</summary>
internal sealed class Schema
{
    private readonly List<JsonObject> alternatives;

    public Schema(JsonNode? node) => alternatives = [.. AlternativesOf(node)];

    /// <summary>Empty when anything goes.</summary>
    public IEnumerable<string> Types => alternatives.SelectMany(alternative => TextsOf(alternative["type"])).Distinct();

    public IEnumerable<string> Choices => alternatives.SelectMany(alternative => TextsOf(alternative["enum"]));

    public IEnumerable<string> Required => alternatives.SelectMany(alternative => TextsOf(alternative["required"]));

    public string? Format => First("format")?.ToString();

    public JsonObject Properties => First("properties")?.AsObject() ?? [];

    /// <summary>The schema of a list's items, or of a dictionary's values.</summary>
    public JsonObject? Elements => (First("items") ?? First("additionalProperties")) as JsonObject;

    private JsonNode? First(string keyword) => alternatives.Select(alternative => alternative[keyword]).OfType<JsonNode>().FirstOrDefault();

    private static IEnumerable<JsonObject> AlternativesOf(JsonNode? node)
    {
        if (node is not JsonObject schema)
        {
            return [];
        }

        if (schema["$ref"] is { } reference)
        {
            var name = reference.ToString().Split('/')[^1];
            return AlternativesOf(schema.Root["components"]?["schemas"]?[name]);
        }

        var branches = schema["oneOf"] ?? schema["anyOf"];
        return branches is null ? [schema] : branches.AsArray().SelectMany(AlternativesOf);
    }

    private static IEnumerable<string> TextsOf(JsonNode? node) => node switch
    {
        null => [],
        JsonArray list => list.Select(item => item?.ToString() ?? "null"),
        _ => [node.ToString()],
    };
}
