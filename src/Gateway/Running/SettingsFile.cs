using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Running;

/// <summary>Reads the file that <c>--config</c> names.</summary>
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
        var settings = Parse(path);
        if (settings is null || ListsNull(settings))
        {
            throw new InputException($"{path}: null stands where an object is needed.");
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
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

    private static GatewaySettings? Parse(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<GatewaySettings>(File.ReadAllText(path), Options);
        }
        catch (JsonException failure)
        {
            throw new InputException($"{path}, line {failure.LineNumber + 1}, at {failure.Path}: {CauseOf(failure.Message)}", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the configuration file {path}: {failure.Message}", failure);
        }
    }

    /// <summary>The serializer respects what may be null in properties, but not in lists.</summary>
    private static bool ListsNull(GatewaySettings settings) =>
        settings.Inputs.Contains(null) || settings.Subjects.Any(subject => subject is null || subject.Nodes.Contains(null));

    /// <summary>The serializer speaks of .NET types, and may quote the rest of the file with the key in it.</summary>
    private static string CauseOf(string message)
    {
        bool Says(string words) => message.Contains(words, StringComparison.OrdinalIgnoreCase);
        if (Says("could not be mapped"))
        {
            return "there is no such setting.";
        }

        if (Says("missing required"))
        {
            var names = message[(message.LastIndexOf(':') + 1)..];
            return $"a setting is missing:{names}";
        }

        if (Says("duplicate"))
        {
            return "the setting is given twice.";
        }

        var isMisplacedNull = Says("null") && !Says("literal");
        return Says("could not be converted") || isMisplacedNull ? "the value is of the wrong kind." : "this is not valid JSON.";
    }
}
