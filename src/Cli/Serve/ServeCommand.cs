using System.CommandLine;
using BsnCloud.Api.SignIn;

namespace BsnCloud.Cli.Serve;

internal static class ServeCommand
{
    public static Command Build(TimeProvider clock)
    {
        var command = new Command("serve", "Run the service.");
        var flags = new ServeFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var service = await Service.StartAsync(flags.Configuration(parsed), clock, cancellation: cancellation);
            await AnnounceAsync(service, parsed.InvocationConfiguration.Output, cancellation);
            await service.RunUntilAsync(cancellation);
        });
        return command.WithExample(
            "bsn serve --data /var/lib/bsn --mqtt mqtt://127.0.0.1:1883",
            "bsn serve --roles inference --database postgres://bsn:secret@db/bsn --bus amqp://bsn:secret@bus/");
    }

    private static async Task AnnounceAsync(Service service, TextWriter output, CancellationToken cancellation)
    {
        await output.WriteLineAsync($"Listening on {string.Join(" and ", service.Urls.Concat(service.MqttUrls))}");
        if (!service.Settings.Has(ServiceRole.Api))
        {
            return;
        }

        if (await SetupLink.IssueAsync(service.Services, cancellation) is { } link)
        {
            await output.WriteLineAsync($"Create the first administrator, within 24 hours, at {service.Urls[0]}{link}");
        }
    }
}
