using System.Text.Json;
using Microsoft.AspNetCore.Http;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>The packets that the service sends.</summary>
internal static class MqttReplies
{
    /// <param name="refusal">Null for a client that is welcome.</param>
    public static MqttConnAckPacket ToConnect(MqttConnectPacket connect, Refusal? refusal)
    {
        // Version 3 and version 5 have a code each.
        var (returnCode, reasonCode) = refusal?.Status switch
        {
            null => (MqttConnectReturnCode.ConnectionAccepted, MqttConnectReasonCode.Success),
            StatusCodes.Status401Unauthorized =>
                (MqttConnectReturnCode.ConnectionRefusedBadUsernameOrPassword, MqttConnectReasonCode.BadUserNameOrPassword),
            StatusCodes.Status403Forbidden => (MqttConnectReturnCode.ConnectionRefusedNotAuthorized, MqttConnectReasonCode.NotAuthorized),
            _ => (MqttConnectReturnCode.ConnectionRefusedServerUnavailable, MqttConnectReasonCode.ServerUnavailable),
        };
        return new MqttConnAckPacket
        {
            ReturnCode = returnCode,
            ReasonCode = reasonCode,
            ReasonString = refusal?.Reason,
            AssignedClientIdentifier = string.IsNullOrEmpty(connect.ClientId) ? Guid.NewGuid().ToString("N") : null,
            MaximumPacketSize = MqttWire.MostPacketBytes,
            MaximumQoS = MqttQualityOfServiceLevel.ExactlyOnce,
            RetainAvailable = true,
            WildcardSubscriptionAvailable = true,
        };
    }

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

    public static MqttPublishPacket Message<T>(string topic, T body) =>
        new() { Topic = topic, PayloadSegment = JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web) };

    public static MqttDisconnectPacket Goodbye(MqttDisconnectReasonCode code, Refusal refusal) =>
        new() { ReasonCode = code, ReasonString = refusal.Reason };
}
