using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Cli.Serve;

internal sealed class ServeFlags
{
    private readonly Option<string?> file = EnvironmentFlag.Text("--config", "A JSON file of configuration keys.", "FILE");

    private readonly Option<string[]> set = new("--set")
    {
        Description = "Any configuration key, such as Retention:RawDays=14.",
        HelpName = "KEY=VALUE",
    };

    /// <summary>Each sets the configuration key of its own name.</summary>
    private readonly Option<string?>[] keyFlags =
    [
        EnvironmentFlag.Text("--data", $"The folder of the SQLite store. Default: {DataFolder.Default}.", "DIR"),
        EnvironmentFlag.Text("--urls", $"Where to serve HTTP(S), with semicolons between. Default: {ServiceSettings.DefaultUrl}.", "URL"),
        EnvironmentFlag.Text(
            "--mqtt", "Where to take MQTT, such as mqtt://127.0.0.1:1883 or mqtts://0.0.0.0:8883. Default: nowhere.", "URL"),
        EnvironmentFlag.Text("--database", "PostgreSQL, as a connection string or a postgres:// URL. Default: SQLite.", "CONNECTION"),
        EnvironmentFlag.Text("--bus", "RabbitMQ, as an amqp(s):// URL. Default: within the process.", "URL"),
        EnvironmentFlag.Text("--roles", "Any of api, ingest and inference, with commas between. Default: all.", "ROLES"),
    ];

    public ServeFlags(Command command)
    {
        command.Options.Add(file);
        command.Options.Add(set);
        Array.ForEach(keyFlags, command.Options.Add);
    }

    /// <summary>A flag wins over the environment, and that over the file.</summary>
    public IConfiguration Configuration(ParseResult parsed)
    {
        var path = parsed.ValueOrVariable(file);
        try
        {
            var builder = new ConfigurationBuilder();
            if (path is not null)
            {
                builder.AddJsonFile(Path.GetFullPath(path));
            }

            return builder.AddEnvironmentVariables("BSN_").AddInMemoryCollection(KeysOf(parsed)).Build();
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw new InputException($"Cannot read the configuration file {path}: {failure.GetBaseException().Message}", failure);
        }
    }

    /// <summary>A key's own flag wins over <c>--set</c>, and a later <c>--set</c> over an earlier one.</summary>
    private Dictionary<string, string?> KeysOf(ParseResult parsed)
    {
        var keys = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (var assignment in parsed.GetValue(set) ?? [])
        {
            if (assignment.Split('=', 2) is not [{ Length: > 0 } key, var value])
            {
                throw new InputException("--set takes KEY=VALUE.");
            }

            keys[key] = value;
        }

        foreach (var flag in keyFlags)
        {
            if (parsed.GetValue(flag) is { } value)
            {
                keys[flag.Name.TrimStart('-')] = value;
            }
        }

        return keys;
    }
}
