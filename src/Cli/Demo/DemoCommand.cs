using System.CommandLine;
using System.Security.Cryptography;
using BsnCloud.Cli.Serve;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Cli.Demo;

internal static class DemoCommand
{
    private const string DefaultUrl = "http://127.0.0.1:5081";
    private const string Email = "demo@example.org";

    public static Command Build()
    {
        var urls = new Option<string>(
            "--urls")
        { Description = "Where to serve the dashboard.", HelpName = "URL", DefaultValueFactory = _ => DefaultUrl };
        var command = new Command("demo", "Run a simulated ward. It keeps nothing, and touches no other data.") { urls };
        command.SetAction(async (parsed, cancellation) =>
        {
            var folder = Directory.CreateTempSubdirectory("bsn-demo");
            try
            {
                await RunAsync(folder.FullName, parsed.GetRequiredValue(urls), parsed.InvocationConfiguration.Output, cancellation);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command.WithExample("bsn demo", "bsn demo --urls http://127.0.0.1:8080");
    }

    private static async Task RunAsync(string folder, string urls, TextWriter output, CancellationToken cancellation)
    {
        // Only these keys count: an operator's BSN_DATABASE must never get simulated people.
        var configuration = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["Data"] = folder,
            ["Urls"] = urls,
            ["Simulated"] = "true",
            ["Api:AllowHttp"] = "true",
            ["Log:Level"] = "Warning",
        }).Build();
        var ward = new DemoWard();
        await using var service = await Service.StartAsync(configuration, map: app => app.MapStage(ward), cancellation: cancellation);
        var password = RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 16);
        var key = await DemoRecords.CreateAsync(service.Services, ward.Residents, Email, password, cancellation);

        var url = service.Urls[0].Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal)
            .Replace("[::]", "[::1]", StringComparison.Ordinal);
        using var spool = SpoolFolder.Claim(Path.Combine(folder, "spool"));
        await using var agent = new GatewayAgent(
            new AgentOptions(url, key), spool, service.Services.GetRequiredService<ILogger<GatewayAgent>>());
        await output.WriteLineAsync($"""
            A simulated ward is running. Nobody in it is real, and someone falls within the first minute.

              Address:  {url}
              E-mail:   {Email}
              Password: {password}

            Press Ctrl+C to stop.
            """);
        await ward.RunAsync(frame => agent.Add(frame), cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
