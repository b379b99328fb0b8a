using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>What one client follows. The only topics there are to subscribe to carry the answers to its own publishes.</summary>
internal sealed class MqttSubscriptions(bool isVersion5)
{
    public bool WantsReceipts { get; private set; }

    public bool WantsTime { get; private set; }

    public MqttSubAckPacket Subscribe(MqttSubscribePacket request)
    {
        // Before version 5 a refusal cannot say why.
        var refused = isVersion5 ? MqttSubscribeReasonCode.NotAuthorized : MqttSubscribeReasonCode.UnspecifiedError;
        var codes = new List<MqttSubscribeReasonCode>();
        foreach (var filter in request.TopicFilters)
        {
            var exists = TrySet(filter.Topic, wanted: true);
            codes.Add(exists ? MqttSubscribeReasonCode.GrantedQoS0 : refused);
        }

        return new MqttSubAckPacket { PacketIdentifier = request.PacketIdentifier, ReasonCodes = codes };
    }

    public MqttUnsubAckPacket Unsubscribe(MqttUnsubscribePacket request)
    {
        var codes = new List<MqttUnsubscribeReasonCode>();
        foreach (var topic in request.TopicFilters)
        {
            var exists = TrySet(topic, wanted: false);
            codes.Add(exists ? MqttUnsubscribeReasonCode.Success : MqttUnsubscribeReasonCode.NoSubscriptionExisted);
        }

        return new MqttUnsubAckPacket { PacketIdentifier = request.PacketIdentifier, ReasonCodes = codes };
    }

    private bool TrySet(string topic, bool wanted)
    {
        switch (topic)
        {
            case MqttTopics.Receipts:
                WantsReceipts = wanted;
                return true;
            case MqttTopics.Time:
                WantsTime = wanted;
                return true;
            default:
                return false;
        }
    }
}
