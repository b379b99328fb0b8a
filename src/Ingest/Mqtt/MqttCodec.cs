using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>MQTTnet's decoder and encoder, held to the standard and to what the client's CONNECT has asked for.</summary>
internal sealed class MqttCodec
{
    private const int ShortestHeaderBytes = 2;

    /// <summary>A client of an unknown version is refused in 3.1.1.</summary>
    private readonly MqttPacketFormatterAdapter formatter =
        new(MqttProtocolVersion.V311, new MqttBufferWriter(bufferSize: 128, maxBufferSize: 4096));

    private bool hasConnected;
    private uint mostBytes = uint.MaxValue;
    private bool wantsReasons = true;

    public MqttProtocolVersion Version => formatter.ProtocolVersion;

    public bool IsVersion5 => Version == MqttProtocolVersion.V500;

    /// <summary>The first packet must be a CONNECT.</summary>
    /// <exception cref="MqttViolationException"/>
    public MqttPacket Decode(MqttHeader header, byte[] body)
    {
        try
        {
            var received = new ReceivedMqttPacket(header.Kind, body, header.Length + ShortestHeaderBytes);
            return hasConnected ? DecodeLater(received, body) : DecodeConnect(received);
        }
        catch (Exception failure) when (failure is not MqttViolationException)
        {
            throw MqttViolationException.Malformed($"A packet is malformed ({failure.GetType().Name}).");
        }
    }

    /// <returns>Valid until the next call. Empty for a packet that is too large for the client even without its reason.</returns>
    public ReadOnlySpan<byte> Encode(MqttPacket packet)
    {
        if (!wantsReasons && packet is (MqttPubAckPacket or MqttPubRecPacket))
        {
            DropReason(packet);
        }

        formatter.Cleanup();
        var bytes = formatter.Encode(packet);
        if (bytes.Length > mostBytes)
        {
            DropReason(packet);
            bytes = formatter.Encode(packet);
        }

        if (bytes.Length <= mostBytes)
        {
            return bytes.Join();
        }

        if (packet is MqttConnAckPacket)
        {
            throw new MqttViolationException(MqttDisconnectReasonCode.PacketTooLarge, "The client's Maximum Packet Size holds no CONNACK.");
        }

        return [];
    }

    private static void DropReason(MqttPacket packet)
    {
        switch (packet)
        {
            case MqttPubAckPacket acknowledgement: acknowledgement.ReasonString = null; break;
            case MqttPubRecPacket received: received.ReasonString = null; break;
            case MqttConnAckPacket refusal: refusal.ReasonString = null; break;
            case MqttDisconnectPacket goodbye: goodbye.ReasonString = null; break;
        }
    }

    private MqttConnectPacket DecodeConnect(ReceivedMqttPacket received)
    {
        formatter.DetectProtocolVersion(received);
        var connect = (MqttConnectPacket)formatter.Decode(received);
        hasConnected = true;
        wantsReasons = connect.RequestProblemInformation;
        if (connect.MaximumPacketSize > 0)
        {
            mostBytes = connect.MaximumPacketSize;
        }

        return connect;
    }

    private MqttPacket DecodeLater(ReceivedMqttPacket received, byte[] body)
    {
        var packet = formatter.Decode(received);
        MqttRules.Check(packet, body, IsVersion5);
        if (packet is not MqttDisconnectPacket)
        {
            return packet;
        }

        // A DISCONNECT that names no expiry leaves the session's as it is. The properties follow a reason code.
        var namesExpiry = IsVersion5 && body is [_, ..] && MqttProperties.Has(body.AsSpan(1), MqttPropertyId.SessionExpiryInterval);
        return namesExpiry ? packet : new MqttDisconnectPacket { SessionExpiryInterval = uint.MaxValue };
    }
}
