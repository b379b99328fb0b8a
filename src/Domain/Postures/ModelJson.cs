using System.Text.Json;

namespace BsnCloud.Domain.Postures;

/// <summary>The format of the models that the papers' decoders use: JSON with a <c>version</c>.</summary>
public static class ModelJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true };

    public static T Read<T>(byte[] model, Func<T, int> version)
    {
        try
        {
            var read = JsonSerializer.Deserialize<T>(model, Options) ?? throw new JsonException("It is empty.");
            if (version(read) != 1)
            {
                throw new InputException($"The model has version {version(read)}; this release reads version 1.");
            }

            return read;
        }
        catch (JsonException failure)
        {
            throw new InputException($"The model cannot be read: {failure.Message}", failure);
        }
    }
}
