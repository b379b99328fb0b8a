using System.CommandLine;
using BsnCloud.Api.Administration;
using BsnCloud.Api.Users;
using BsnCloud.Cli.Serve;
using BsnCloud.Domain.Access;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Simulation.Demo;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Cli.Demo;

internal static class DemoCommand
{
    private const string DefaultUrl = "http://127.0.0.1:5081";
    private const string Email = "demo@example.org";
    private const int PasswordLength = 16;

    public static Command Build(TimeProvider clock)
    {
        var urls = DefaultedFlag.Of("--urls", "Where to serve the dashboard.", DefaultUrl);
        urls.HelpName = "URL";
        var command = new Command("demo", "Run a simulated ward. It keeps nothing, and touches no other data.") { urls };
        command.SetAction(async (parsed, cancellation) =>
        {
            var folder = Directory.CreateTempSubdirectory("bsn-demo");
            try
            {
                await RunAsync(folder.FullName, parsed.GetRequiredValue(urls), parsed.InvocationConfiguration.Output, clock, cancellation);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command.WithExample("bsn demo", "bsn demo --urls http://127.0.0.1:8080");
    }

    private static async Task RunAsync(string folder, string urls, TextWriter output, TimeProvider clock, CancellationToken cancellation)
    {
        var ward = new DemoWard(clock);
        await using var service = await Service.StartAsync(
            ConfigurationOf(folder, urls),
            clock,
            compose: services => services.AddScoped<DemoRecords>(),
            map: app => app.MapStage(ward),
            cancellation);
        var password = GeneratedPassword.OfLength(PasswordLength);
        var home = await FillStoreAsync(service, ward, password, cancellation);

        var url = ReachableAt(service.Urls[0]);
        using var spool = SpoolFolder.Claim(Path.Combine(folder, "spool"));
        var logger = service.Services.GetRequiredService<ILogger<GatewayAgent>>();
        await using var agent = GatewayAgent.Start(new AgentOptions(url, home.GatewayKey), spool, logger, clock);
        await output.WriteLineAsync($"""
            A simulated ward is running. Nobody in it is real, and someone falls within the first minute.

              Address:  {url}
              E-mail:   {Email}
              Password: {password}

            Press Ctrl+C to stop.
            """);
        await ward.RunAsync(frame => agent.Add(frame), cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Only these keys count: an operator's BSN_DATABASE must never get simulated people.</summary>
    private static IConfiguration ConfigurationOf(string folder, string urls)
    {
        var keys = new Dictionary<string, string?>
        {
            ["Data"] = folder,
            ["Urls"] = urls,
            ["Simulated"] = "true",
            ["Api:AllowHttp"] = "true",
            ["Log:Level"] = "Warning",
        };
        return new ConfigurationBuilder().AddInMemoryCollection(keys).Build();
    }

    private static async Task<DemoHome> FillStoreAsync(Service service, DemoWard ward, string password, CancellationToken cancellation)
    {
        await using var scope = service.Services.CreateAsyncScope();
        var home = await scope.ServiceProvider.GetRequiredService<DemoRecords>().CreateAsync(ward, cancellation);
        var administrator = new NewUser(DemoRecords.Administrator, Email, Role.Admin, password);
        await scope.ServiceProvider.GetRequiredService<Accounts>().CreateAsync(home.OrganizationId, administrator, cancellation);
        return home;
    }

    /// <summary>Nobody can connect to "every interface", so loopback stands in for it.</summary>
    private static string ReachableAt(string url) => url
        .Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal)
        .Replace("[::]", "[::1]", StringComparison.Ordinal);
}
