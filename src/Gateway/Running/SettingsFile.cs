using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Running;

public static class SettingsFile
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Paths in the file are relative to the file.</summary>
    public static GatewaySettings Read(string path)
    {
        GatewaySettings? settings;
        try
        {
            settings = JsonSerializer.Deserialize<GatewaySettings>(File.ReadAllText(path), Options);
        }
        catch (JsonException failure)
        {
            throw new InputException($"{path}, line {failure.LineNumber + 1}, at {failure.Path}: {CauseOf(failure.Message)}", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the configuration file {path}: {failure.Message}", failure);
        }

        if (settings is null || settings.Inputs.Contains(null)
            || settings.Subjects.Any(subject => subject is null || subject.Nodes.Contains(null)))
        {
            throw new InputException($"{path}: null stands where an object is needed.");
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string? Near(string? file) => file is null ? null : Path.Combine(folder, file);
        return settings with
        {
            KeyFile = Near(settings.KeyFile),
            Ca = Near(settings.Ca),
            Spool = Near(settings.Spool),
            Subjects = [.. settings.Subjects.Select(subject => subject with { Model = Near(subject.Model) })],
            Inputs = [.. settings.Inputs.Select(input => input with { Ca = Near(input.Ca) })],
        };
    }

    /// <summary>The serializer speaks of .NET types, and may quote the rest of the file with the key in it.</summary>
    private static string CauseOf(string message)
    {
        bool Says(string words) => message.Contains(words, StringComparison.OrdinalIgnoreCase);
        return Says("could not be mapped") ? "there is no such setting."
            : Says("missing required") ? $"a setting is missing:{message[(message.LastIndexOf(':') + 1)..]}"
            : Says("duplicate") ? "the setting is given twice."
            : Says("could not be converted") || Says("null") && !Says("literal") ? "the value is of the wrong kind."
            : "this is not valid JSON.";
    }
}
