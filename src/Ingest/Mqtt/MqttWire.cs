using System.Buffers;
using System.IO.Pipelines;
using MQTTnet.Adapter;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>Packets on one connection. A packet's size is known, and can be refused, before any memory is taken for it.</summary>
internal sealed class MqttWire(IDuplexPipe transport) : IDisposable
{
    private readonly MqttPacketFormatterAdapter formatter = new(new MqttBufferWriter(128, 4096));
    private readonly Stream input = transport.Input.AsStream(leaveOpen: true);
    private readonly byte[] one = new byte[1];

    public bool IsVersion5 => formatter.ProtocolVersion == MqttProtocolVersion.V500;

    public async ValueTask<(byte Kind, int Length)> ReadHeaderAsync(CancellationToken cancellation)
    {
        await input.ReadExactlyAsync(one, cancellation);
        var (kind, length) = (one[0], 0);
        for (var shift = 0; shift < 28; shift += 7)
        {
            await input.ReadExactlyAsync(one, cancellation);
            length |= (one[0] & 0x7F) << shift;
            if (one[0] < 0x80)
            {
                return (kind, length);
            }
        }

        throw new MqttProtocolViolationException("A packet's length has more than four bytes.");
    }

    public async ValueTask<MqttPacket> ReadBodyAsync(byte kind, int length, CancellationToken cancellation)
    {
        var body = new byte[length];
        await input.ReadExactlyAsync(body, cancellation);
        try
        {
            var received = new ReceivedMqttPacket(kind, body, length + 2);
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

    public async ValueTask WriteAsync(IEnumerable<MqttPacket> packets, CancellationToken cancellation)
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
