using System.Buffers;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using Microsoft.AspNetCore.Http;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>
/// Takes one client's publishes. A payload that can never be accepted is acknowledged and recorded, or the client would send it for ever.
/// </summary>
internal sealed class MqttPublishes(ApiKey key, MqttSubscriptions subscriptions, bool isVersion5, Admission admission, Intake intake)
{
    private static readonly Refusal UnknownTopic =
        new(StatusCodes.Status404NotFound, $"There is no such topic. Publish frames to {MqttTopics.Frames}.");

    /// <returns>The packets to answer with, of which the last may be a goodbye. Null on a passing fault.</returns>
    public async Task<MqttPacket[]?> TryAsync(MqttPublishPacket publish)
    {
        if (!admission.IsStillValid(key))
        {
            return [MqttReplies.KeyRevoked];
        }

        if (admission.Admit(key) is { } refusal)
        {
            return Refused(publish, intake.Refuse(key, refusal));
        }

        var payload = publish.Payload.IsSingleSegment ? publish.Payload.First : publish.Payload.ToArray();
        switch (publish.Topic)
        {
            case MqttTopics.Frames:
                var receipt = await intake.AcceptAsync(key, payload, CancellationToken.None);
                return receipt.IsRefused ? Refused(publish, receipt.Refusal) : Committed(publish, receipt.Value);
            case MqttTopics.Health:
                var time = intake.Report(key, JsonFrames.WithoutTerminator(payload.Span));
                return time.IsRefused ? Refused(publish, time.Refusal) : Reported(publish, time.Value);
            default:
                return Misdirected(publish, payload.Span);
        }
    }

    private MqttPacket[] Committed(MqttPublishPacket publish, IngestReceipt receipt)
    {
        var allRejected = receipt is { Accepted: 0, Duplicates: 0, Rejected.Count: > 0 };
        var code = allRejected ? MqttPubAckReasonCode.ImplementationSpecificError : MqttPubAckReasonCode.Success;
        var reason = receipt.Rejected is [var first, ..] ? $"Frame {first.Index}: {first.Reason}" : null;
        var body = new MqttReceipt(publish.PacketIdentifier, receipt.Accepted, receipt.Duplicates, receipt.Rejected, Error: null);
        return [.. subscriptions.Message(MqttTopics.Receipts, body), .. MqttReplies.Acknowledgement(publish, code, reason)];
    }

    private MqttPacket[] Reported(MqttPublishPacket publish, ServerClock time) =>
        [.. subscriptions.Message(MqttTopics.Time, time), .. MqttReplies.Acknowledgement(publish, MqttPubAckReasonCode.Success, null)];

    private MqttPacket[]? Refused(MqttPublishPacket publish, Refusal refusal)
    {
        if (refusal.IsPassing)
        {
            return null;
        }

        var acknowledgement = MqttReplies.Acknowledgement(publish, MqttPubAckReasonCode.PayloadFormatInvalid, refusal.Reason);
        return [.. ReceiptOf(publish, refusal), .. acknowledgement];
    }

    /// <summary>Where no acknowledgement can carry a code, hanging up is the only way to say no.</summary>
    private MqttPacket[] Misdirected(MqttPublishPacket publish, ReadOnlySpan<byte> payload)
    {
        var receipt = ReceiptOf(publish, intake.Refuse(key, UnknownTopic));
        var canCarryCode = isVersion5 && publish.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce;
        if (!canCarryCode && MqttTopics.WasMeantForUs(publish.Topic, payload))
        {
            return [.. receipt, MqttReplies.Goodbye(MqttDisconnectReasonCode.TopicNameInvalid, UnknownTopic.Reason)];
        }

        return [.. receipt, .. MqttReplies.Acknowledgement(publish, MqttPubAckReasonCode.TopicNameInvalid, UnknownTopic.Reason)];
    }

    private MqttPacket[] ReceiptOf(MqttPublishPacket publish, Refusal refusal)
    {
        var body = new MqttReceipt(publish.PacketIdentifier, Accepted: 0, Duplicates: 0, Rejected: [], refusal.Reason);
        return subscriptions.Message(MqttTopics.Receipts, body);
    }
}
