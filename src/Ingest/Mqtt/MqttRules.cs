using System.Text.Unicode;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>What the standard forbids, and MQTTnet's decoder lets through.</summary>
internal static class MqttRules
{
    /// <summary>In a CONNECT whose protocol name is "MQTT".</summary>
    private const int ConnectFlagsAt = 7;
    private const int ConnectPropertiesAt = 10;

    private const int ReservedConnectFlag = 0x01;
    private const int CleanSessionFlag = 0x02;
    private const int QosFlags = 0b0110;
    private const int Qos1Flags = 0b0010;
    private const int DuplicateFlag = 0b1000;

    /// <exception cref="MqttViolationException"/>
    public static void Check(MqttHeader header, MqttProtocolVersion version)
    {
        // Version 3.1 marks any packet that it repeats.
        var flags = version == MqttProtocolVersion.V310 ? header.Flags & ~DuplicateFlag : header.Flags;
        var isWellFormed = header.Type switch
        {
            MqttControlPacketType.Publish => (flags & QosFlags) != QosFlags,
            MqttControlPacketType.Subscribe or MqttControlPacketType.Unsubscribe or MqttControlPacketType.PubRel => flags == Qos1Flags,
            MqttControlPacketType.PingReq => flags == 0 && header.Length == 0,
            _ => flags == 0,
        };
        if (!isWellFormed)
        {
            throw MqttViolationException.Malformed("A packet's header has flags, a QoS or a length that its type may not have.");
        }
    }

    /// <exception cref="MqttViolationException"/>
    public static void Check(MqttPacket packet, ReadOnlySpan<byte> body, bool isVersion5)
    {
        switch (packet)
        {
            case MqttPublishPacket { QualityOfServiceLevel: MqttQualityOfServiceLevel.AtMostOnce } publish:
                CheckTopic(publish, body, idBytes: 0, isVersion5);
                break;
            case MqttPacketWithIdentifier { PacketIdentifier: 0 }:
                throw new MqttViolationException(MqttDisconnectReasonCode.ProtocolError, "A packet id may not be 0.");
            case MqttPublishPacket publish:
                CheckTopic(publish, body, idBytes: sizeof(ushort), isVersion5);
                break;
            case MqttSubscribePacket { TopicFilters.Count: 0 } or MqttUnsubscribePacket { TopicFilters.Count: 0 }:
                throw new MqttViolationException(MqttDisconnectReasonCode.ProtocolError, "The packet names no topic.");
            case MqttSubscribePacket subscribe when subscribe.TopicFilters.Exists(filter => !Enum.IsDefined(filter.QualityOfServiceLevel)):
                throw MqttViolationException.Malformed("A QoS must be 0, 1 or 2.");
        }
    }

    /// <summary>What to answer to a CONNECT that MQTTnet would only fail to decode. Null for any other.</summary>
    public static MqttConnAckPacket? ObjectionTo(ReadOnlySpan<byte> connect) => connect switch
    {
        [0, 4, (byte)'M', (byte)'Q', (byte)'T', (byte)'T', 4, var flags, _, _, 0, 0, ..] when (flags & CleanSessionFlag) == 0 =>
            MqttReplies.Unwelcome(MqttConnectReasonCode.ClientIdentifierNotValid, "A session needs a client id."),

        // A bridge sets the highest bit of the level.
        [0, 4, (byte)'M', (byte)'Q', (byte)'T', (byte)'T', var level, ..] when (level & 0x7F) is not (4 or 5) =>
            MqttReplies.Unwelcome(MqttConnectReasonCode.UnsupportedProtocolVersion, "Use MQTT 3.1.1 or 5."),
        _ => null,
    };

    /// <summary>For version 5. Null when the client may go on to show its key.</summary>
    public static MqttConnAckPacket? ObjectionTo(MqttConnectPacket connect, ReadOnlySpan<byte> body)
    {
        if ((body[ConnectFlagsAt] & ReservedConnectFlag) != 0 || !Enum.IsDefined(connect.WillQoS))
        {
            return MqttReplies.Unwelcome(MqttConnectReasonCode.MalformedPacket, "The connect flags are not valid.");
        }

        var properties = body[ConnectPropertiesAt..];
        var takesNoPublishes = connect.ReceiveMaximum == 0 && MqttProperties.Has(properties, MqttPropertyId.ReceiveMaximum);
        var takesNoBytes = connect.MaximumPacketSize == 0 && MqttProperties.Has(properties, MqttPropertyId.MaximumPacketSize);
        if (takesNoPublishes || takesNoBytes)
        {
            return MqttReplies.Unwelcome(MqttConnectReasonCode.ProtocolError, "A Receive Maximum or Maximum Packet Size may not be 0.");
        }

        if (!string.IsNullOrEmpty(connect.AuthenticationMethod))
        {
            return MqttReplies.Unwelcome(MqttConnectReasonCode.BadAuthenticationMethod, "Send the key as the password, with no method.");
        }

        return null;
    }

    private static void CheckTopic(MqttPublishPacket publish, ReadOnlySpan<byte> body, int idBytes, bool isVersion5)
    {
        var topicEnd = MqttProperties.BytesOfText(body);
        var topic = body[sizeof(ushort)..topicEnd];
        if (!Utf8.IsValid(topic) || topic.Contains((byte)0))
        {
            throw MqttViolationException.Malformed("A topic must be UTF-8, without NUL.");
        }

        if (isVersion5 && MqttProperties.Has(body[(topicEnd + idBytes)..], MqttPropertyId.TopicAlias))
        {
            throw new MqttViolationException(MqttDisconnectReasonCode.TopicAliasInvalid, "The service takes no topic aliases.");
        }

        if (topic.IsEmpty || publish.SubscriptionIdentifiers is { Count: > 0 })
        {
            throw new MqttViolationException(
                MqttDisconnectReasonCode.ProtocolError, "A publish must have a topic, and no subscription identifier.");
        }

        if (topic.ContainsAny((byte)'#', (byte)'+'))
        {
            throw new MqttViolationException(MqttDisconnectReasonCode.TopicNameInvalid, "The topic of a publish may hold no wildcard.");
        }
    }
}
