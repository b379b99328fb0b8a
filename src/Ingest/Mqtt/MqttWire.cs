using System.Buffers;
using System.IO.Pipelines;
using BsnCloud.Domain.Frames;
using MQTTnet.Adapter;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace BsnCloud.Ingest.Mqtt;

/// <param name="Kind">The packet's type and flags.</param>
/// <param name="Length">The bytes of the body that follows.</param>
internal readonly record struct MqttHeader(byte Kind, int Length);

/// <summary>Packets on one connection. A packet's size is known, and can be refused, before any memory is taken for it.</summary>
internal sealed class MqttWire(IDuplexPipe transport) : IDisposable
{
    /// <summary>The largest payload, and room for its topic and properties.</summary>
    public const int MostPacketBytes = FramePayload.MaxBytes + 1024;

    private const int ShortestHeaderBytes = 2;
    private const int MostLengthBytes = 4;

    private readonly MqttPacketFormatterAdapter formatter = new(new MqttBufferWriter(bufferSize: 128, maxBufferSize: 4096));
    private readonly Stream input = transport.Input.AsStream(leaveOpen: true);
    private readonly byte[] oneByte = new byte[1];

    public bool IsVersion5 => formatter.ProtocolVersion == MqttProtocolVersion.V500;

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
                return new MqttHeader(kind, length);
            }
        }

        throw new MqttProtocolViolationException("A packet's length has more than four bytes.");
    }

    public async ValueTask<MqttPacket> ReadBodyAsync(MqttHeader header, CancellationToken cancellation)
    {
        var body = new byte[header.Length];
        await input.ReadExactlyAsync(body, cancellation);
        try
        {
            var received = new ReceivedMqttPacket(header.Kind, body, header.Length + ShortestHeaderBytes);
            if (formatter.ProtocolVersion == MqttProtocolVersion.Unknown)
            {
                formatter.DetectProtocolVersion(received);
            }

            return formatter.Decode(received) ?? throw new MqttProtocolViolationException("The packet is empty.");
        }
        catch (Exception failure)
        {
            throw new MqttProtocolViolationException($"A packet is malformed ({failure.GetType().Name}).");
        }
    }

    public async ValueTask WriteAsync(MqttPacket[] packets, CancellationToken cancellation)
    {
        foreach (var packet in packets)
        {
            transport.Output.Write(formatter.Encode(packet).Join());
            formatter.Cleanup();
        }

        await transport.Output.FlushAsync(cancellation);
    }

    public void Dispose() => input.Dispose();
}
