using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace BsnCloud.Cli.Tests.Gateway;

/// <summary>A relay on loopback to a server on loopback, whose connections can go silent or slow without closing.</summary>
internal sealed class FaultyLink(Uri server) : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<Task> relays = new();
    private Task accepting = Task.CompletedTask;
    private int connections;
    private int silentUpTo;
    private int swallowedBytes;
    private int pongs;

    public string Url => $"{server.Scheme}://{listener.LocalEndpoint}";

    public int Connections => Volatile.Read(ref connections);

    public int SwallowedBytes => Volatile.Read(ref swallowedBytes);

    public int Pongs => Volatile.Read(ref pongs);

    /// <summary>Told the size of each piece before it goes on to the server.</summary>
    public Action<int> OnUpload { get; set; } = _ => { };

    /// <summary>Until it ends, nothing but MQTT's answers to pings comes back.</summary>
    public Task AnswersWaitFor { get; set; } = Task.CompletedTask;

    public void Start()
    {
        listener.Start();
        accepting = AcceptAsync();
    }

    public void SilenceOpenConnections() => Volatile.Write(ref silentUpTo, Connections);

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(relays).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var near = await listener.AcceptTcpClientAsync(stop.Token);
            relays.Enqueue(RelayAsync(near, Interlocked.Increment(ref connections)));
        }
    }

    private async Task RelayAsync(TcpClient near, int number)
    {
        using var closing = near;
        using var far = new TcpClient();
        await far.ConnectAsync(IPAddress.Loopback, server.Port, stop.Token);
        var gateway = near.GetStream();
        var service = far.GetStream();
        await Task.WhenAny(
            CopyAsync(gateway, number, piece => UploadAsync(service, piece)),
            CopyAsync(service, number, piece => AnswerAsync(gateway, piece)));
    }

    private async Task CopyAsync(Stream from, int number, Func<byte[], Task> pass)
    {
        var buffer = new byte[1024];
        for (var count = await from.ReadAsync(buffer, stop.Token); count > 0; count = await from.ReadAsync(buffer, stop.Token))
        {
            if (number <= Volatile.Read(ref silentUpTo))
            {
                Interlocked.Add(ref swallowedBytes, count);
            }
            else
            {
                await pass(buffer[..count]);
            }
        }
    }

    private async Task UploadAsync(Stream service, byte[] piece)
    {
        OnUpload(piece.Length);
        await service.WriteAsync(piece, stop.Token);
    }

    private async Task AnswerAsync(Stream gateway, byte[] piece)
    {
        if (!AnswersWaitFor.IsCompleted && piece is [.., 0xD0, 0])
        {
            Hold(gateway, piece[..^2]);
            await gateway.WriteAsync(piece.AsMemory(piece.Length - 2), stop.Token);
            Interlocked.Increment(ref pongs);
        }
        else if (!AnswersWaitFor.IsCompleted)
        {
            Hold(gateway, piece);
        }
        else
        {
            await gateway.WriteAsync(piece, stop.Token);
        }
    }

    private void Hold(Stream gateway, byte[] piece) => AnswersWaitFor = WriteAfterAsync(AnswersWaitFor, gateway, piece);

    private async Task WriteAfterAsync(Task before, Stream gateway, byte[] piece)
    {
        await before;
        await gateway.WriteAsync(piece, stop.Token);
    }
}
