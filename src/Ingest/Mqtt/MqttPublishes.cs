using System.Buffers;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using Microsoft.AspNetCore.Http;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>
/// Takes one client's publishes. A payload that can never be accepted is acknowledged and recorded, or the client would send it
/// for ever; on a passing fault the connection closes, so that it does.
/// </summary>
internal sealed class MqttPublishes(ApiKey key, MqttSubscriptions subscriptions, Admission admission, Intake intake)
{
    private static readonly Refusal UnknownTopic =
        new(StatusCodes.Status404NotFound, $"There is no such topic. Publish frames to {MqttTopics.Frames}.");

    /// <param name="heldBytes">What <see cref="Admission"/> holds for the packet, and is released here.</param>
    /// <returns>The packets to answer with.</returns>
    public async Task<MqttPacket[]> TakeAsync(MqttPublishPacket publish, int heldBytes)
    {
        try
        {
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
                    var time = intake.Report(key, payload.Span);
                    return time.IsRefused ? Refused(publish, time.Refusal) : Reported(publish, time.Value);
                default:
                    return Refused(publish, intake.Refuse(key, UnknownTopic));
            }
        }
        finally
        {
            admission.Release(heldBytes);
        }
    }

    private MqttPacket[] Committed(MqttPublishPacket publish, IngestReceipt receipt)
    {
        var allRejected = receipt is { Accepted: 0, Duplicates: 0, Rejected.Count: > 0 };
        var code = allRejected ? MqttPubAckReasonCode.ImplementationSpecificError : MqttPubAckReasonCode.Success;
        var reason = receipt.Rejected is [var first, ..] ? $"Frame {first.Index}: {first.Reason}" : null;
        var acknowledgement = MqttReplies.Acknowledgement(publish, code, reason);
        if (!subscriptions.WantsReceipts)
        {
            return acknowledgement;
        }

        var body = new MqttReceipt(publish.PacketIdentifier, receipt.Accepted, receipt.Duplicates, receipt.Rejected, Error: null);
        return [MqttReplies.Message(MqttTopics.Receipts, body), .. acknowledgement];
    }

    private MqttPacket[] Reported(MqttPublishPacket publish, ServerClock time)
    {
        var acknowledgement = MqttReplies.Acknowledgement(publish, MqttPubAckReasonCode.Success, reason: null);
        if (!subscriptions.WantsTime)
        {
            return acknowledgement;
        }

        return [MqttReplies.Message(MqttTopics.Time, time), .. acknowledgement];
    }

    private MqttPacket[] Refused(MqttPublishPacket publish, Refusal refusal)
    {
        if (refusal.IsPassing)
        {
            var cause = refusal.IsCausedByService ? MqttDisconnectReasonCode.ServerBusy : MqttDisconnectReasonCode.MessageRateTooHigh;
            return [MqttReplies.Goodbye(cause, refusal)];
        }

        var code = refusal == UnknownTopic ? MqttPubAckReasonCode.TopicNameInvalid : MqttPubAckReasonCode.PayloadFormatInvalid;
        var acknowledgement = MqttReplies.Acknowledgement(publish, code, refusal.Reason);
        if (!subscriptions.WantsReceipts)
        {
            return acknowledgement;
        }

        var body = new MqttReceipt(publish.PacketIdentifier, Accepted: 0, Duplicates: 0, Rejected: [], refusal.Reason);
        return [MqttReplies.Message(MqttTopics.Receipts, body), .. acknowledgement];
    }
}
