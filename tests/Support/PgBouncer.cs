using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace BsnCloud.Tests.Support;

/// <summary>
/// A real PgBouncer in transaction mode, on loopback. BSN_TEST_PGBOUNCER names the program, and BSN_TEST_PGBOUNCER_ROOT the
/// folder that it takes for <c>/</c>, if any.
/// </summary>
public sealed class PgBouncer : IDisposable
{
    private readonly Process process;
    private readonly string folder;

    private PgBouncer(Process process, string folder, string connection)
    {
        this.process = process;
        this.folder = folder;
        Connection = connection;
    }

    /// <summary>The connection string that it was started with, but for the host and the port.</summary>
    public string Connection { get; }

    /// <param name="settings">Lines for its configuration. All else is as by default.</param>
    public static async Task<PgBouncer> StartAsync(string connection, params string[] settings)
    {
        var program = Environment.GetEnvironmentVariable("BSN_TEST_PGBOUNCER") ?? "";
        Servers.Unless(File.Exists(program), "There is no PgBouncer: run tests/servers install, or set BSN_TEST_PGBOUNCER.");

        var address = new NpgsqlConnectionStringBuilder(connection);
        var port = Servers.FreePort();
        var itsFolder = $"/tmp/bsn-pgbouncer-{Guid.NewGuid():N}";
        var folder = Directory.CreateDirectory(Environment.GetEnvironmentVariable("BSN_TEST_PGBOUNCER_ROOT") + itsFolder).FullName;
        await File.WriteAllTextAsync($"{folder}/users.txt", $"\"{address.Username}\" \"{address.Password}\"\n");
        await File.WriteAllTextAsync($"{folder}/pgbouncer.ini", $"""
            [databases]
            * = host={address.Host} port={address.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = trust
            auth_file = {itsFolder}/users.txt
            pool_mode = transaction
            {string.Join('\n', settings)}

            """);

        address.Host = "127.0.0.1";
        address.Port = port;
        var pooler = new PgBouncer(Process.Start(program, ["--quiet", $"{itsFolder}/pgbouncer.ini"]), folder, address.ConnectionString);
        await Eventually.TrueAsync(async () => pooler.process.HasExited || await ListensAsync(port));
        Assert.False(pooler.process.HasExited, $"PgBouncer did not start with {folder}/pgbouncer.ini.");
        return pooler;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private static async Task<bool> ListensAsync(int port)
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
