using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.Channels;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using MQTTnet.Exceptions;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>
/// One client. Publishes are committed side by side and acknowledged in order. A payload that can never be accepted is
/// acknowledged and recorded, or the client would send it for ever; on a passing fault the connection closes, so that it does.
/// </summary>
internal sealed class MqttSession(MqttWire wire, Admission admission, Intake intake, CancellationToken stopping) : IDisposable
{
    private const string FramesTopic = "bsn/v1/frames";
    private const string ReceiptsTopic = "bsn/v1/receipts";
    private const string HealthTopic = "bsn/v1/health";
    private const string TimeTopic = "bsn/v1/time";
    private const int Connect = 0x10;
    private const int MostConnectBytes = 8 << 10;
    private const int MostPacketBytes = FramePayload.MaxBytes + 1024;
    private const int MostInFlight = 64;

    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BodyWithin = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan SilentAtMost = TimeSpan.FromHours(1);

    private readonly CancellationTokenSource reading = CancellationTokenSource.CreateLinkedTokenSource(stopping);
    private readonly Channel<Task<MqttPacket[]>> answers = Channel.CreateBounded<Task<MqttPacket[]>>(MostInFlight);
    private ApiKey key = null!;
    private bool wantsReceipts;
    private bool wantsTime;

    public async Task RunAsync()
    {
        if (await SignInAsync() is not { } patience)
        {
            return;
        }

        var answering = AnswerAsync();
        try
        {
            while (await ReadAsync(patience) is { } answer)
            {
                await answers.Writer.WriteAsync(answer, reading.Token);
            }
        }
        finally
        {
            answers.Writer.Complete();
            await answering;
        }
    }

    public void Dispose() => reading.Dispose();

    private static Task<MqttPacket[]> Now(params MqttPacket[] packets) => Task.FromResult(packets);

    private static MqttDisconnectPacket Goodbye(MqttDisconnectReasonCode code, Refusal refusal) =>
        new() { ReasonCode = code, ReasonString = refusal.Reason };

    private static MqttPublishPacket Message<T>(string topic, T body) =>
        new() { Topic = topic, PayloadSegment = JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web) };

    /// <returns>How long the client may be silent; null when it was refused.</returns>
    private async Task<TimeSpan?> SignInAsync()
    {
        reading.CancelAfter(ConnectWithin);
        if (await wire.ReadHeaderAsync(reading.Token) is not (Connect, <= MostConnectBytes and var length)
            || await wire.ReadBodyAsync(Connect, length, reading.Token) is not MqttConnectPacket connect)
        {
            return null;
        }

        var (found, refusal) = await admission.AuthenticateAsync(Encoding.UTF8.GetString(connect.Password ?? []), reading.Token);
        var (code, reason) = (refusal is null ? null : intake.Refuse(null, refusal))?.Status switch
        {
            null => (MqttConnectReturnCode.ConnectionAccepted, MqttConnectReasonCode.Success),
            401 => (MqttConnectReturnCode.ConnectionRefusedBadUsernameOrPassword, MqttConnectReasonCode.BadUserNameOrPassword),
            403 => (MqttConnectReturnCode.ConnectionRefusedNotAuthorized, MqttConnectReasonCode.NotAuthorized),
            _ => (MqttConnectReturnCode.ConnectionRefusedServerUnavailable, MqttConnectReasonCode.ServerUnavailable),
        };
        var answer = new MqttConnAckPacket
        {
            ReturnCode = code,
            ReasonCode = reason,
            ReasonString = refusal?.Reason,
            AssignedClientIdentifier = string.IsNullOrEmpty(connect.ClientId) ? Guid.NewGuid().ToString("N") : null,
            MaximumPacketSize = MostPacketBytes,
            MaximumQoS = MqttQualityOfServiceLevel.ExactlyOnce,
            RetainAvailable = true,
            WildcardSubscriptionAvailable = true,
        };
        await wire.WriteAsync([answer], reading.Token);
        key = found!;
        return found is null ? null : connect.KeepAlivePeriod == 0 ? SilentAtMost : TimeSpan.FromSeconds(1.5 * connect.KeepAlivePeriod);
    }

    /// <returns>The answer to the next packet; null when the client has said goodbye.</returns>
    private async ValueTask<Task<MqttPacket[]>?> ReadAsync(TimeSpan patience)
    {
        reading.CancelAfter(patience);
        var (kind, length) = await wire.ReadHeaderAsync(reading.Token);
        var farewell = !admission.IsStillValid(key) ? Goodbye(MqttDisconnectReasonCode.NotAuthorized, Refusal.UnknownKey)
            : length > MostPacketBytes ? Goodbye(MqttDisconnectReasonCode.PacketTooLarge, intake.Refuse(key, Refusal.TooLarge))
            : !admission.TryHold(length) ? Goodbye(MqttDisconnectReasonCode.ServerBusy, intake.Refuse(key, Refusal.Overloaded))
            : null;
        if (farewell is not null)
        {
            await answers.Writer.WriteAsync(Now(farewell), reading.Token);
            return null;
        }

        var held = length;
        try
        {
            reading.CancelAfter(BodyWithin);
            var packet = await wire.ReadBodyAsync(kind, length, reading.Token);
            held = packet is MqttPublishPacket ? 0 : held;
            return packet switch
            {
                MqttPublishPacket publish => PublishAsync(publish, length),
                MqttPubRelPacket release => Now(new MqttPubCompPacket { PacketIdentifier = release.PacketIdentifier }),
                MqttPingReqPacket => Now(MqttPingRespPacket.Instance),
                MqttSubscribePacket subscribe => Now(new MqttSubAckPacket
                {
                    PacketIdentifier = subscribe.PacketIdentifier,
                    ReasonCodes = subscribe.TopicFilters.ConvertAll(filter =>
                        Follow(filter.Topic, true) ? MqttSubscribeReasonCode.GrantedQoS0
                        : wire.IsVersion5 ? MqttSubscribeReasonCode.NotAuthorized : MqttSubscribeReasonCode.UnspecifiedError),
                }),
                MqttUnsubscribePacket leave => Now(new MqttUnsubAckPacket
                {
                    PacketIdentifier = leave.PacketIdentifier,
                    ReasonCodes = leave.TopicFilters.ConvertAll(topic =>
                        Follow(topic, false) ? MqttUnsubscribeReasonCode.Success : MqttUnsubscribeReasonCode.NoSubscriptionExisted),
                }),
                MqttDisconnectPacket => null,
                _ => throw new MqttProtocolViolationException($"A client may not send {packet.GetType().Name} here."),
            };
        }
        finally
        {
            admission.Release(held);
        }
    }

    /// <summary>The only topics there are to subscribe to carry the answers to this connection's own publishes.</summary>
    private bool Follow(string topic, bool wanted)
    {
        (wantsReceipts, wantsTime) = (topic == ReceiptsTopic ? wanted : wantsReceipts, topic == TimeTopic ? wanted : wantsTime);
        return topic is ReceiptsTopic or TimeTopic;
    }

    private async Task<MqttPacket[]> PublishAsync(MqttPublishPacket publish, int heldBytes)
    {
        try
        {
            var payload = publish.Payload.IsSingleSegment ? publish.Payload.First : publish.Payload.ToArray();
            var (replies, receipt, refusal) = (new List<MqttPacket>(2), (IngestReceipt?)null, admission.Admit(key));
            if (refusal is not null || publish.Topic is not (FramesTopic or HealthTopic))
            {
                refusal = intake.Refuse(key, refusal ?? new Refusal(404, $"There is no such topic. Publish frames to {FramesTopic}."));
            }
            else if (publish.Topic == HealthTopic)
            {
                (var time, refusal) = intake.Report(key, payload.Span);
                replies.AddRange(wantsTime && time is not null ? [Message(TimeTopic, time)] : []);
            }
            else
            {
                (receipt, refusal) = await intake.AcceptAsync(key, payload, CancellationToken.None);
            }

            if (refusal is { IsPassing: true })
            {
                return [Goodbye(
                    refusal.Status == 429 ? MqttDisconnectReasonCode.MessageRateTooHigh : MqttDisconnectReasonCode.ServerBusy, refusal)];
            }

            if (wantsReceipts && (receipt is not null || refusal is not null))
            {
                var body = new Receipt(publish.PacketIdentifier, receipt?.Accepted ?? 0, receipt?.Duplicates ?? 0, receipt?.Rejected ?? [],
                    refusal?.Reason);
                replies.Add(Message(ReceiptsTopic, body));
            }

            return [.. replies, .. Acknowledgement(publish, receipt, refusal)];
        }
        finally
        {
            admission.Release(heldBytes);
        }
    }

    private static MqttPacket[] Acknowledgement(MqttPublishPacket publish, IngestReceipt? receipt, Refusal? refusal)
    {
        var reason = refusal?.Reason ?? (receipt?.Rejected is [var first, ..] ? $"Frame {first.Index}: {first.Reason}" : null);
        var code = refusal?.Status == 404 ? MqttPubAckReasonCode.TopicNameInvalid
            : refusal is not null ? MqttPubAckReasonCode.PayloadFormatInvalid
            : receipt is { Accepted: 0, Duplicates: 0, Rejected.Count: > 0 } ? MqttPubAckReasonCode.ImplementationSpecificError
            : MqttPubAckReasonCode.Success;
        return publish.QualityOfServiceLevel switch
        {
            MqttQualityOfServiceLevel.AtLeastOnce =>
                [new MqttPubAckPacket { PacketIdentifier = publish.PacketIdentifier, ReasonCode = code, ReasonString = reason }],
            MqttQualityOfServiceLevel.ExactlyOnce =>
                [new MqttPubRecPacket { PacketIdentifier = publish.PacketIdentifier, ReasonCode = (MqttPubRecReasonCode)code, ReasonString = reason }],
            _ => [],
        };
    }

    private async Task AnswerAsync()
    {
        try
        {
            await foreach (var answer in answers.Reader.ReadAllAsync(CancellationToken.None))
            {
                // Before version 5 a server can only hang up.
                var packets = await answer;
                using var limit = new CancellationTokenSource(BodyWithin);
                await wire.WriteAsync(packets.Where(packet => wire.IsVersion5 || packet is not MqttDisconnectPacket), limit.Token);
                if (packets is [MqttDisconnectPacket])
                {
                    return;
                }
            }
        }
        finally
        {
            await reading.CancelAsync();
        }
    }

    private sealed record Receipt(
        int PacketId, int Accepted, int Duplicates, IReadOnlyList<Rejection> Rejected,
            [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Error);
}
