using System.Text.Json.Nodes;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>Finds what a program that was written against one OpenAPI description would miss in another.</summary>
internal sealed class OpenApiComparison
{
    /// <summary>Ends the walk through a type that holds itself.</summary>
    private const int DeepestSchema = 12;

    private readonly List<string> breaks = [];

    private enum Direction
    {
        Request,
        Response,
    }

    public static List<string> Breaks(JsonNode released, JsonNode today)
    {
        var comparison = new OpenApiComparison();
        foreach (var (path, operations) in Members(released["paths"]))
        {
            foreach (var (method, operation) in Members(operations))
            {
                comparison.CompareOperation(operation, today["paths"]?[path]?[method], $"{method} {path}");
            }
        }

        return comparison.breaks;
    }

    private static JsonObject Members(JsonNode? node) => node?.AsObject() ?? [];

    private static bool IsRequired(JsonNode? input) => input?["required"]?.GetValue<bool>() == true;

    private static Dictionary<string, JsonNode> ParametersOf(JsonNode? operation)
    {
        var parameters = operation?["parameters"]?.AsArray() ?? [];
        return parameters.OfType<JsonNode>().ToDictionary(parameter => $"{parameter["in"]} parameter {parameter["name"]}");
    }

    private void CompareOperation(JsonNode? released, JsonNode? today, string path)
    {
        if (today is null)
        {
            breaks.Add($"{path} is gone");
            return;
        }

        // Generated clients name their methods after it.
        if (released?["operationId"] is { } name && !JsonNode.DeepEquals(name, today["operationId"]))
        {
            breaks.Add($"{path} is no longer named {name}");
        }

        CompareParameters(ParametersOf(released), ParametersOf(today), path);
        if (IsRequired(today["requestBody"]) && !IsRequired(released?["requestBody"]))
        {
            breaks.Add($"{path} body is newly required");
        }

        CompareContent(released?["requestBody"], today["requestBody"], Direction.Request, $"{path} body");
        foreach (var (status, response) in Members(released?["responses"]))
        {
            CompareContent(response, today["responses"]?[status], Direction.Response, $"{path} {status}");
        }
    }

    private void CompareParameters(Dictionary<string, JsonNode> released, Dictionary<string, JsonNode> today, string path)
    {
        foreach (var (name, parameter) in released)
        {
            CompareSchema(parameter["schema"], today.GetValueOrDefault(name)?["schema"], Direction.Request, $"{path} {name}", depth: 0);
        }

        foreach (var (name, parameter) in today)
        {
            if (IsRequired(parameter) && !IsRequired(released.GetValueOrDefault(name)))
            {
                breaks.Add($"{path} {name} is newly required");
            }
        }
    }

    private void CompareContent(JsonNode? released, JsonNode? today, Direction direction, string path)
    {
        if (released is not null && today is null)
        {
            breaks.Add($"{path} is gone");
            return;
        }

        foreach (var (mediaType, content) in Members(released?["content"]))
        {
            if (today?["content"]?[mediaType] is { } todayContent)
            {
                CompareSchema(content?["schema"], todayContent["schema"], direction, path, depth: 0);
            }
            else
            {
                breaks.Add($"{path} as {mediaType} is gone");
            }
        }
    }

    private void CompareSchema(JsonNode? releasedNode, JsonNode? todayNode, Direction direction, string path, int depth)
    {
        if (releasedNode is null || depth > DeepestSchema)
        {
            return;
        }

        if (todayNode is null)
        {
            breaks.Add($"{path} is gone");
            return;
        }

        var released = new Schema(releasedNode);
        var today = new Schema(todayNode);
        if (released.Format is not null && released.Format != today.Format)
        {
            breaks.Add($"{path} is no longer {released.Format}");
        }

        breaks.AddRange(direction == Direction.Request ? RequestBreaks(released, today, path) : ResponseBreaks(released, today, path));
        CompareSchema(released.Elements, today.Elements, direction, $"{path}[]", depth + 1);
        foreach (var (name, property) in released.Properties)
        {
            CompareSchema(property, today.Properties[name], direction, $"{path}.{name}", depth + 1);
        }
    }

    /// <summary>A request may take more than it did, but not less.</summary>
    private static IEnumerable<string> RequestBreaks(Schema released, Schema today, string path)
    {
        var lostTypes = today.Types.Any() ? released.Types.Except(today.Types) : [];
        var lostChoices = today.Choices.Any() ? released.Choices.Except(today.Choices) : [];
        var refused = lostTypes.Concat(lostChoices).Select(lost => $"{path} no longer takes {lost}");
        return refused.Concat(today.Required.Except(released.Required).Select(name => $"{path}.{name} is newly required"));
    }

    /// <summary>A response may hold no type that it did not, null included.</summary>
    private static IEnumerable<string> ResponseBreaks(Schema released, Schema today, string path)
    {
        var todayTypes = today.Types.DefaultIfEmpty("anything");
        var newTypes = released.Types.Any() ? todayTypes.Except(released.Types) : [];
        var surprises = newTypes.Select(type => $"{path} may newly be {type}");
        return surprises.Concat(released.Required.Except(today.Required).Select(name => $"{path}.{name} may newly be left out"));
    }
}
