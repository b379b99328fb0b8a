using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>A client has broken the standard, which ends its connection.</summary>
internal sealed class MqttViolationException(MqttDisconnectReasonCode code, string message) : Exception(message)
{
    public MqttDisconnectReasonCode Code => code;

    public static MqttViolationException Malformed(string message) => new(MqttDisconnectReasonCode.MalformedPacket, message);
}
