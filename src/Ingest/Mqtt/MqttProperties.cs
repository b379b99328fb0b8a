using System.Buffers.Binary;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>MQTTnet reads a property that is absent as zero. This tells the two apart, in a packet that it has decoded.</summary>
internal static class MqttProperties
{
    /// <param name="properties">From the length that precedes them.</param>
    public static bool Has(ReadOnlySpan<byte> properties, MqttPropertyId wanted)
    {
        if (properties.IsEmpty)
        {
            return false;
        }

        var lengthBytes = BytesOfVarint(properties);
        var length = 0;
        for (var place = 0; place < lengthBytes; place++)
        {
            length |= (properties[place] & 0x7F) << (7 * place);
        }

        var rest = properties.Slice(lengthBytes, length);
        while (!rest.IsEmpty)
        {
            var id = (MqttPropertyId)rest[0];
            if (id == wanted)
            {
                return true;
            }

            rest = rest[(1 + BytesOfValue(id, rest[1..]))..];
        }

        return false;
    }

    /// <summary>A text or binary value, with the two bytes of its length.</summary>
    public static int BytesOfText(ReadOnlySpan<byte> value) => sizeof(ushort) + BinaryPrimitives.ReadUInt16BigEndian(value);

    private static int BytesOfVarint(ReadOnlySpan<byte> value) => value.IndexOfAnyInRange((byte)0, (byte)0x7F) + 1;

    /// <summary>Of the properties that a client may send.</summary>
    private static int BytesOfValue(MqttPropertyId id, ReadOnlySpan<byte> value) => id switch
    {
        MqttPropertyId.PayloadFormatIndicator or MqttPropertyId.RequestProblemInformation or MqttPropertyId.RequestResponseInformation => 1,
        MqttPropertyId.ReceiveMaximum or MqttPropertyId.TopicAliasMaximum or MqttPropertyId.TopicAlias => sizeof(ushort),
        MqttPropertyId.MessageExpiryInterval or MqttPropertyId.SessionExpiryInterval or MqttPropertyId.MaximumPacketSize => sizeof(uint),
        MqttPropertyId.SubscriptionIdentifier => BytesOfVarint(value),
        MqttPropertyId.UserProperty => BytesOfText(value) + BytesOfText(value[BytesOfText(value)..]),
        _ => BytesOfText(value),
    };
}
