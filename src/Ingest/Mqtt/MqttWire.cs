using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.IO.Pipelines;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <param name="Kind">The packet's type and flags.</param>
/// <param name="Length">The bytes of the body that follows.</param>
internal readonly record struct MqttHeader(byte Kind, int Length)
{
    public MqttControlPacketType Type => (MqttControlPacketType)(Kind >> 4);

    public int Flags => Kind & 0x0F;
}

/// <summary>
/// Packets on one connection. A packet's size is known, and can be refused, before any memory is taken for it. One caller reads;
/// any may write.
/// </summary>
internal sealed class MqttWire(IDuplexPipe transport, TimeProvider clock) : IDisposable
{
    /// <summary>The largest payload, and room for its topic and properties.</summary>
    public const int MostPacketBytes = FramePayload.MaxBytes + 1024;

    private const int MostLengthBytes = 4;

    /// <summary>For one packet's body to arrive, or one answer to leave.</summary>
    public static readonly TimeSpan TransferWithin = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan GoodbyeWithin = TimeSpan.FromSeconds(2);

    private readonly MqttCodec codec = new();
    private readonly Stream input = transport.Input.AsStream(leaveOpen: true);
    private readonly byte[] oneByte = new byte[1];
    private readonly Deadline closing = new(Timeout.InfiniteTimeSpan, clock, CancellationToken.None);

    [SuppressMessage("Usage", "CA2213", Justification = "Late answers still ask for it, and it never makes a wait handle.")]
    private readonly SemaphoreSlim writeTurn = new(1);

    public bool IsVersion5 => codec.IsVersion5;

    /// <summary>Whether nothing reaches the client any more. Writing then does nothing.</summary>
    public bool IsGone { get; private set; }

    public async ValueTask<MqttHeader> ReadHeaderAsync(CancellationToken cancellation)
    {
        await input.ReadExactlyAsync(oneByte, cancellation);
        var kind = oneByte[0];

        // The length comes seven bits at a time, lowest first. The eighth bit says that more follow.
        var length = 0;
        for (var place = 0; place < MostLengthBytes; place++)
        {
            await input.ReadExactlyAsync(oneByte, cancellation);
            length |= (oneByte[0] & 0x7F) << (7 * place);
            if (oneByte[0] < 0x80)
            {
                var header = new MqttHeader(kind, length);
                MqttRules.Check(header, codec.Version);
                return header;
            }
        }

        throw MqttViolationException.Malformed("A packet's length has more than four bytes.");
    }

    /// <returns>Null when it cannot be served, which the client has then been told.</returns>
    public async ValueTask<MqttConnectPacket?> ReadConnectAsync(MqttHeader header, CancellationToken cancellation)
    {
        var body = new byte[header.Length];
        await input.ReadExactlyAsync(body, cancellation);
        if (MqttRules.ObjectionTo(body) is { } undecodable)
        {
            await WriteAsync([undecodable]);
            return null;
        }

        var connect = (MqttConnectPacket)codec.Decode(header, body);
        if (IsVersion5 && MqttRules.ObjectionTo(connect, body) is { } objection)
        {
            await WriteAsync([objection]);
            return null;
        }

        return connect;
    }

    public async ValueTask<MqttPacket> ReadBodyAsync(MqttHeader header, CancellationToken cancellation)
    {
        var body = new byte[header.Length];
        await input.ReadExactlyAsync(body, cancellation);
        return codec.Decode(header, body);
    }

    public ValueTask WriteAsync(MqttPacket[] packets) => WriteAsync(packets, isLast: false);

    /// <summary>Ends all writing, even to a client that has stopped reading. Before version 5 a server cannot say goodbye.</summary>
    public async Task CloseAsync(MqttDisconnectPacket? goodbye)
    {
        closing.Restart(GoodbyeWithin);
        try
        {
            await WriteAsync(goodbye is not null && IsVersion5 ? [goodbye] : [], isLast: true);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // Nobody is there to hear it.
        }
    }

    public void Dispose()
    {
        input.Dispose();
        closing.Dispose();
    }

    private async ValueTask WriteAsync(MqttPacket[] packets, bool isLast)
    {
        await writeTurn.WaitAsync(CancellationToken.None);
        try
        {
            if (!IsGone)
            {
                var isHeard = await SendAsync(packets);
                IsGone = isLast || !isHeard;
            }
        }
        catch
        {
            IsGone = true;
            throw;
        }
        finally
        {
            writeTurn.Release();
        }
    }

    private async ValueTask<bool> SendAsync(MqttPacket[] packets)
    {
        foreach (var packet in packets)
        {
            transport.Output.Write(codec.Encode(packet));
        }

        using var limit = new Deadline(TransferWithin, clock, closing.Token);
        var flushed = await transport.Output.FlushAsync(limit.Token);
        return !flushed.IsCompleted;
    }
}
