using System.Net.Sockets;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.Postgres;

/// <summary>A connection's bytes on their way, which show whether it waits for the server, and since when.</summary>
internal sealed class WatchedStream(Stream inner, Socket socket, TimeProvider clock) : Stream
{
    /// <summary>A large statement may still be on its way, and the server idle, long after the socket has taken it.</summary>
    private const double SlowestBytesASecond = 250_000;

    private readonly Lock gate = new();
    private int callsUnderWay;
    private long unansweredBytes;
    private ElapsedTime movedAt;
    private volatile bool isCut;

    public bool IsClosed => socket.SafeHandle.IsClosed;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <returns>When the wait began, if a read or a write has made no progress for this long; else null.</returns>
    public ElapsedTime? StalledSince(TimeSpan patience)
    {
        lock (gate)
        {
            var sending = TimeSpan.FromSeconds(unansweredBytes / SlowestBytesASecond);
            var isOverdue = callsUnderWay > 0 && clock.ElapsedNow() - movedAt > patience + sending;
            return isOverdue && !HasUnreadBytes() ? movedAt : null;
        }
    }

    /// <summary>Makes the read or write that waits fail at once.</summary>
    public void Cut()
    {
        isCut = true;
        try
        {
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            // It has ended by itself.
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        using var call = Begin(sentBytes: 0);
        return Received(inner.Read(buffer));
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        using var call = Begin(sentBytes: 0);
        return Received(await inner.ReadAsync(buffer, cancellationToken));
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        using var call = Begin(buffer.Length);
        inner.Write(buffer);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        using var call = Begin(buffer.Length);
        await inner.WriteAsync(buffer, cancellationToken);
    }

    public override void Flush() => inner.Flush();

    public override Task FlushAsync(CancellationToken cancellationToken) => inner.FlushAsync(cancellationToken);

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Then it is this process that is slow.</summary>
    private bool HasUnreadBytes()
    {
        try
        {
            return socket.Available > 0;
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }

    private Call Begin(int sentBytes)
    {
        lock (gate)
        {
            callsUnderWay++;
            unansweredBytes += sentBytes;
            movedAt = clock.ElapsedNow();
        }

        return new Call(this);
    }

    private void End()
    {
        lock (gate)
        {
            callsUnderWay--;
            movedAt = clock.ElapsedNow();
        }
    }

    private int Received(int count)
    {
        if (isCut)
        {
            throw new IOException("The connection to the database went silent, and is replaced.");
        }

        lock (gate)
        {
            unansweredBytes = 0;
        }

        return count;
    }

    private readonly struct Call(WatchedStream stream) : IDisposable
    {
        public void Dispose() => stream.End();
    }
}
