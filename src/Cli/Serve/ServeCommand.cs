using System.CommandLine;
using BsnCloud.Api.SignIn;
using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Cli.Serve;

internal static class ServeCommand
{
    public static Command Build()
    {
        Option<string?>[] keys =
        [
            EnvironmentFlag.Text("--data", $"The folder of the SQLite store. Default: {DataFolder.Default}.", "DIR"),
            EnvironmentFlag.Text(
                "--urls", $"Where to serve HTTP(S), with semicolons between. Default: {ServiceSettings.DefaultUrl}.", "URL"),
            EnvironmentFlag.Text(
                "--mqtt", "Where to take MQTT, such as mqtt://127.0.0.1:1883 or mqtts://0.0.0.0:8883. Default: nowhere.", "URL"),
            EnvironmentFlag.Text("--database", "PostgreSQL, as a connection string or a postgres:// URL. Default: SQLite.", "CONNECTION"),
            EnvironmentFlag.Text("--bus", "RabbitMQ, as an amqp(s):// URL. Default: within the process.", "URL"),
            EnvironmentFlag.Text("--roles", "Any of api, ingest and inference, with commas between. Default: all.", "ROLES"),
        ];
        var file = EnvironmentFlag.Text("--config", "A JSON file of configuration keys.", "FILE");
        var set = new Option<string[]>(
            "--set")
        { Description = "Any configuration key, such as Retention:RawDays=14.", HelpName = "KEY=VALUE" };
        var command = new Command("serve", "Run the service.") { file, set };
        Array.ForEach(keys, command.Options.Add);
        command.SetAction(async (parsed, cancellation) =>
        {
            var flags = keys.Where(flag => parsed.GetValue(flag) is not null).Select(flag =>
                $"{flag.Name.TrimStart('-')}={parsed.GetValue(flag)}");
            await using var service = await Service.StartAsync(
                Configuration(parsed.ValueOrVariable(file), [.. parsed.GetValue(set) ?? [], .. flags]), cancellation: cancellation);
            var output = parsed.InvocationConfiguration.Output;
            await output.WriteLineAsync($"Listening on {string.Join(" and ", service.Urls.Concat(service.MqttUrls))}");
            if (service.Settings.Has(ServiceRole.Api) && await SetupLink.IssueAsync(service.Services, cancellation) is { } link)
            {
                await output.WriteLineAsync($"Create the first administrator, within 24 hours, at {service.Urls[0]}{link}");
            }

            await service.RunUntilAsync(cancellation);
        });
        return command.WithExample(
            "bsn serve --data /var/lib/bsn --mqtt mqtt://127.0.0.1:1883",
            "bsn serve --roles inference --database postgres://bsn:secret@db/bsn --bus amqp://bsn:secret@bus/");
    }

    /// <summary>A flag wins over the environment, and that over the file.</summary>
    private static IConfiguration Configuration(string? file, string[] assignments)
    {
        var builder = new ConfigurationBuilder();
        var values = assignments.Select(text => text.Split('=', 2)).Select(parts =>
            parts is [{ Length: > 0 } key, var value]
                ? KeyValuePair.Create(key, (string?)value)
                : throw new InputException("--set takes KEY=VALUE."));
        try
        {
            return (file is null ? builder : builder.AddJsonFile(Path.GetFullPath(file)))
                .AddEnvironmentVariables("BSN_")
                .AddInMemoryCollection(values.Reverse().DistinctBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase).ToList())
                .Build();
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw new InputException($"Cannot read the configuration file {file}: {failure.GetBaseException().Message}", failure);
        }
    }
}
