using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace BsnCloud.Tests.Support;

/// <summary>A loopback proxy that can forget its connections as a firewall does: neither end hears anything, not even a reset.</summary>
public sealed class SilentProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> ends = [];
    private int silences;
    private int accepted;

    private SilentProxy()
    {
    }

    /// <summary>What it was started with, but for the host and the port.</summary>
    public string Address { get; private set; } = "";

    /// <summary>While set, new connections are silent from their start.</summary>
    public bool SwallowsNew { get; set; }

    public int Accepted => Volatile.Read(ref accepted);

    public static SilentProxy ToDatabase(string connection)
    {
        var address = new NpgsqlConnectionStringBuilder(connection);
        var proxy = new SilentProxy();
        address.Port = proxy.Start(address.Host!, address.Port);
        address.Host = "127.0.0.1";
        proxy.Address = address.ConnectionString;
        return proxy;
    }

    public static SilentProxy ToBus(string url)
    {
        var address = new UriBuilder(url);
        var proxy = new SilentProxy();
        address.Port = proxy.Start(address.Host, address.Port);
        address.Host = "127.0.0.1";
        proxy.Address = address.ToString();
        return proxy;
    }

    /// <summary>Every connection that is open goes silent for good.</summary>
    public void Silence() => Interlocked.Increment(ref silences);

    public void Dispose()
    {
        listener.Dispose();
        foreach (var end in ends)
        {
            end.Dispose();
        }
    }

    private int Start(string host, int port)
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await listener.AcceptTcpClientAsync(), host, port);
            }
        });
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task ServeAsync(TcpClient client, string host, int port)
    {
        var silencesBefore = Volatile.Read(ref silences);
        var isSwallowed = SwallowsNew;
        ends.Add(client);
        Interlocked.Increment(ref accepted);
        if (isSwallowed)
        {
            return;
        }

        var server = new TcpClient { NoDelay = true };
        ends.Add(server);
        client.NoDelay = true;
        await server.ConnectAsync(host, port);
        await Task.WhenAny(PassAsync(client, server, silencesBefore), PassAsync(server, client, silencesBefore));
        if (Volatile.Read(ref silences) == silencesBefore)
        {
            client.Dispose();
            server.Dispose();
        }
    }

    private async Task PassAsync(TcpClient from, TcpClient to, int silencesBefore)
    {
        var buffer = new byte[16_384];
        while (true)
        {
            var count = await from.GetStream().ReadAsync(buffer);
            if (count == 0 || Volatile.Read(ref silences) != silencesBefore)
            {
                return;
            }

            await to.GetStream().WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
