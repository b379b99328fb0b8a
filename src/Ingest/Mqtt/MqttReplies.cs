using Microsoft.AspNetCore.Http;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>The packets that the service sends.</summary>
internal static class MqttReplies
{
    public static MqttDisconnectPacket KeyRevoked => Goodbye(MqttDisconnectReasonCode.NotAuthorized, Refusal.UnknownKey.Reason);

    public static MqttDisconnectPacket Silent =>
        Goodbye(MqttDisconnectReasonCode.KeepAliveTimeout, "The client has been silent for too long.");

    public static MqttDisconnectPacket Stopping =>
        Goodbye(MqttDisconnectReasonCode.ServerShuttingDown, "The service is stopping. Send again what was not acknowledged.");

    public static MqttDisconnectPacket TakenOver =>
        Goodbye(MqttDisconnectReasonCode.SessionTakenOver, "Another connection has the same key and client id.");

    /// <summary>Retained publishes and wills are taken and never passed on, since nobody may subscribe to their topics.</summary>
    public static MqttConnAckPacket Welcome(MqttSession session, string? assignedId) => new()
    {
        IsSessionPresent = session.IsResumed,
        SessionExpiryInterval = (uint)session.Expiry.TotalSeconds,
        AssignedClientIdentifier = assignedId,
        ReceiveMaximum = MqttInFlight.MostAtOnce,
        MaximumPacketSize = MqttWire.MostPacketBytes,
        MaximumQoS = MqttQualityOfServiceLevel.ExactlyOnce,
        RetainAvailable = true,
        SubscriptionIdentifiersAvailable = true,
        WildcardSubscriptionAvailable = false,
        SharedSubscriptionAvailable = false,
    };

    public static MqttConnAckPacket Unwelcome(Refusal refusal)
    {
        var code = refusal.Status switch
        {
            StatusCodes.Status401Unauthorized => MqttConnectReasonCode.BadUserNameOrPassword,
            StatusCodes.Status403Forbidden => MqttConnectReasonCode.NotAuthorized,
            _ => MqttConnectReasonCode.ServerUnavailable,
        };
        return Unwelcome(code, refusal.Reason);
    }

    public static MqttConnAckPacket Unwelcome(MqttConnectReasonCode code, string reason) => new()
    {
        ReasonCode = code,
        ReasonString = reason,
        MaximumQoS = MqttQualityOfServiceLevel.ExactlyOnce,

        // Version 3 has codes of its own.
        ReturnCode = code switch
        {
            MqttConnectReasonCode.UnsupportedProtocolVersion => MqttConnectReturnCode.ConnectionRefusedUnacceptableProtocolVersion,
            MqttConnectReasonCode.ClientIdentifierNotValid => MqttConnectReturnCode.ConnectionRefusedIdentifierRejected,
            MqttConnectReasonCode.BadUserNameOrPassword => MqttConnectReturnCode.ConnectionRefusedBadUsernameOrPassword,
            MqttConnectReasonCode.NotAuthorized => MqttConnectReturnCode.ConnectionRefusedNotAuthorized,
            _ => MqttConnectReturnCode.ConnectionRefusedServerUnavailable,
        },
    };

    /// <returns>One packet, or none for a publish that asks for none.</returns>
    public static MqttPacket[] Acknowledgement(MqttPublishPacket publish, MqttPubAckReasonCode code, string? reason)
    {
        var id = publish.PacketIdentifier;
        return publish.QualityOfServiceLevel switch
        {
            MqttQualityOfServiceLevel.AtLeastOnce =>
                [new MqttPubAckPacket { PacketIdentifier = id, ReasonCode = code, ReasonString = reason }],
            MqttQualityOfServiceLevel.ExactlyOnce =>
                [new MqttPubRecPacket { PacketIdentifier = id, ReasonCode = (MqttPubRecReasonCode)code, ReasonString = reason }],
            _ => [],
        };
    }

    public static MqttDisconnectPacket Goodbye(MqttDisconnectReasonCode code, string reason) =>
        new() { ReasonCode = code, ReasonString = reason };
}
