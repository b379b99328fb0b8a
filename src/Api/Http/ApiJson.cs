using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Http;

/// <summary>The JSON of REST, the hub, webhooks and exports.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new InstantConverter());
        return options;
    }

    /// <summary>Says what is wrong with a body in the caller's terms, without the names of .NET types.</summary>
    /// <param name="root">The field that was being read, when it was not the whole body.</param>
    public static string Explain(JsonException failure, string? root = null)
    {
        if (failure.InnerException is JsonException syntax)
        {
            return $"The body is not valid JSON: {syntax.Message}";
        }

        var field = $"{root}{failure.Path?.TrimStart('$')}".TrimStart('.');
        if (field.Length == 0)
        {
            return "The body must be a JSON object with the fields that /openapi lists.";
        }

        var isUnknownField = failure.Message.Contains("could not be mapped", StringComparison.Ordinal);
        return isUnknownField ? $"'{field}' is not a field of this request." : $"'{field}' has a value of the wrong type or form.";
    }
}
