using System.Collections.Immutable;
using System.Text.Json;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>What one client follows. The only topics there are to subscribe to carry the answers to its own publishes.</summary>
internal sealed class MqttSubscriptions
{
    /// <summary>The subscription identifier of each topic that is followed; zero for none.</summary>
    private ImmutableDictionary<string, uint> followed = ImmutableDictionary<string, uint>.Empty;

    /// <returns>One packet, or none if the topic is not followed.</returns>
    public MqttPacket[] Message<T>(string topic, T body)
    {
        if (!followed.TryGetValue(topic, out var identifier))
        {
            return [];
        }

        var payload = JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web);
        List<uint> identifiers = identifier == 0 ? [] : [identifier];
        return [new MqttPublishPacket { Topic = topic, PayloadSegment = payload, SubscriptionIdentifiers = identifiers }];
    }

    public MqttSubAckPacket Subscribe(MqttSubscribePacket request, bool isVersion5)
    {
        var codes = new List<MqttSubscribeReasonCode>();
        foreach (var filter in request.TopicFilters)
        {
            if (filter.Topic is MqttTopics.Receipts or MqttTopics.Time)
            {
                followed = followed.SetItem(filter.Topic, request.SubscriptionIdentifier);
                codes.Add(MqttSubscribeReasonCode.GrantedQoS0);
            }
            else
            {
                // Before version 5 a refusal cannot say why.
                codes.Add(isVersion5 ? WhyNot(filter.Topic) : MqttSubscribeReasonCode.UnspecifiedError);
            }
        }

        return new MqttSubAckPacket { PacketIdentifier = request.PacketIdentifier, ReasonCodes = codes };
    }

    public MqttUnsubAckPacket Unsubscribe(MqttUnsubscribePacket request)
    {
        var codes = new List<MqttUnsubscribeReasonCode>();
        foreach (var topic in request.TopicFilters)
        {
            codes.Add(followed.ContainsKey(topic) ? MqttUnsubscribeReasonCode.Success : MqttUnsubscribeReasonCode.NoSubscriptionExisted);
            followed = followed.Remove(topic);
        }

        return new MqttUnsubAckPacket { PacketIdentifier = request.PacketIdentifier, ReasonCodes = codes };
    }

    private static MqttSubscribeReasonCode WhyNot(string filter) => filter switch
    {
        "" => MqttSubscribeReasonCode.TopicFilterInvalid,
        _ when filter.StartsWith("$share/", StringComparison.Ordinal) => MqttSubscribeReasonCode.SharedSubscriptionsNotSupported,
        _ when filter.AsSpan().ContainsAny('#', '+') => MqttSubscribeReasonCode.WildcardSubscriptionsNotSupported,
        _ => MqttSubscribeReasonCode.NotAuthorized,
    };
}
