using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using BsnCloud.Storage.Postgres;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Containers;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace BsnCloud.Tests.Support;

public enum Store
{
    Sqlite,
    Timescale,
}

/// <summary>
/// Real TimescaleDB and RabbitMQ: those that BSN_TEST_DATABASE and BSN_TEST_BUS name, or else containers. With neither a test
/// is skipped, but fails when CI is set.
/// </summary>
public static class Servers
{
    private static readonly Lazy<Task<(string Address, IContainer? Container)>> Database = new(() => StartAsync("BSN_TEST_DATABASE", () =>
    {
        var container = new PostgreSqlBuilder("timescale/timescaledb:2.19.3-pg17-oss").WithEnvironment("TIMESCALEDB_TELEMETRY", "off")
            .WithPortBinding(FreePort(), 5432).Build();
        return (container, container.GetConnectionString);
    }));

    private static readonly Lazy<Task<(string Address, IContainer? Container)>> Bus = new(() => StartAsync("BSN_TEST_BUS", () =>
    {
        var container = new RabbitMqBuilder("rabbitmq:4.0.9").WithPortBinding(FreePort(), 5672).Build();
        return (container, container.GetConnectionString);
    }));

    /// <summary>The connection string of a database that does not exist yet. The service creates it.</summary>
    public static async Task<string> NewDatabaseAsync() => ScratchDatabase.On(Require(await Database.Value, "TimescaleDB"));

    public static Task DropDatabaseAsync(string connection) => ScratchDatabase.DropAsync(connection);

    public static async Task<string> BusAsync() => Require(await Bus.Value, "RabbitMQ");

    /// <summary>Kills a server, runs <paramref name="meanwhile"/>, and starts it again.</summary>
    /// <param name="server"><c>database</c> or <c>bus</c>.</param>
    public static async Task CrashAsync(string server, Func<Task> meanwhile)
    {
        var container = (await (server == "bus" ? Bus : Database).Value).Container;
        var script = Environment.GetEnvironmentVariable("BSN_TEST_SERVERS");
        Unless(container is not null || script is not null, "These servers are not the tests' own to crash. Run ./test.");
        await (container?.StopAsync() ?? RunAsync(script!, "crash", server));
        try
        {
            await meanwhile();
        }
        finally
        {
            await (container?.StartAsync() ?? RunAsync(script!, "start", server));
        }
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task RunAsync(string script, params string[] arguments)
    {
        using var process = Process.Start(script, arguments);
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
    }

    private static async Task<(string, IContainer?)> StartAsync(string variable, Func<(IContainer Container, Func<string> Address)> build)
    {
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } given)
        {
            return (given, null);
        }

        try
        {
            var (container, address) = build();
            await container.StartAsync();
            return (address(), container);
        }
        catch (DockerUnavailableException)
        {
            return ("", null);
        }
    }

    private static string Require((string Address, IContainer?) server, string name)
    {
        Unless(server.Address.Length > 0,
            $"There is no {name}: run ./test with Docker or as root on Debian, or set BSN_TEST_DATABASE and BSN_TEST_BUS.");
        return server.Address;
    }

    internal static void Unless(bool available, string reason)
    {
        Assert.True(available || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), reason);
        Assert.SkipUnless(available, reason);
    }
}
