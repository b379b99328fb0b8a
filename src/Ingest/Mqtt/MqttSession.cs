using System.Threading.Channels;
using BsnCloud.Domain.Time;
using MQTTnet.Exceptions;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>One client that has signed in. Its publishes are committed side by side and acknowledged in order.</summary>
internal sealed class MqttSession
{
    private const int MostInFlight = 64;

    /// <summary>For one packet's body to arrive, or one answer to leave.</summary>
    private static readonly TimeSpan TransferWithin = TimeSpan.FromMinutes(2);

    private readonly Channel<Task<MqttPacket[]>> answers = Channel.CreateBounded<Task<MqttPacket[]>>(MostInFlight);
    private readonly SignedInClient client;
    private readonly MqttWire wire;
    private readonly Deadline reading;
    private readonly Admission admission;
    private readonly Intake intake;
    private readonly TimeProvider clock;
    private readonly MqttSubscriptions subscriptions;
    private readonly MqttPublishes publishes;

    public MqttSession(SignedInClient client, MqttWire wire, Deadline reading, Admission admission, Intake intake, TimeProvider clock)
    {
        this.client = client;
        this.wire = wire;
        this.reading = reading;
        this.admission = admission;
        this.intake = intake;
        this.clock = clock;
        subscriptions = new MqttSubscriptions(wire.IsVersion5);
        publishes = new MqttPublishes(client.Key, subscriptions, admission, intake);
    }

    public async Task RunAsync()
    {
        var answering = WriteAnswersAsync();
        try
        {
            await ReadPacketsAsync();
        }
        finally
        {
            answers.Writer.Complete();
            await answering;
        }
    }

    private static Task<MqttPacket[]> AtOnce(MqttPacket packet) => Task.FromResult<MqttPacket[]>([packet]);

    /// <summary>Ends when either side says goodbye.</summary>
    private async Task ReadPacketsAsync()
    {
        while (true)
        {
            reading.Restart(client.Patience);
            var header = await wire.ReadHeaderAsync(reading.Token);
            if (HoldOrRefuse(header.Length) is { } goodbye)
            {
                await answers.Writer.WriteAsync(AtOnce(goodbye), reading.Token);
                return;
            }

            var packet = await ReadHeldBodyAsync(header);
            if (packet is MqttDisconnectPacket)
            {
                return;
            }

            await answers.Writer.WriteAsync(AnswerTo(packet, header.Length), reading.Token);
        }
    }

    /// <returns>Null when the packet may be read, and its bytes are held.</returns>
    private MqttDisconnectPacket? HoldOrRefuse(int bytes)
    {
        if (!admission.IsStillValid(client.Key))
        {
            return MqttReplies.Goodbye(MqttDisconnectReasonCode.NotAuthorized, Refusal.UnknownKey);
        }

        if (bytes > MqttWire.MostPacketBytes)
        {
            return MqttReplies.Goodbye(MqttDisconnectReasonCode.PacketTooLarge, intake.Refuse(client.Key, Refusal.TooLarge));
        }

        if (!admission.TryHold(bytes))
        {
            return MqttReplies.Goodbye(MqttDisconnectReasonCode.ServerBusy, intake.Refuse(client.Key, Refusal.Overloaded));
        }

        return null;
    }

    /// <summary>Releases the packet's bytes, unless it is a publish: that keeps them until it is committed.</summary>
    private async ValueTask<MqttPacket> ReadHeldBodyAsync(MqttHeader header)
    {
        MqttPacket? packet = null;
        try
        {
            reading.Restart(TransferWithin);
            packet = await wire.ReadBodyAsync(header, reading.Token);
            return packet;
        }
        finally
        {
            if (packet is not MqttPublishPacket)
            {
                admission.Release(header.Length);
            }
        }
    }

    private Task<MqttPacket[]> AnswerTo(MqttPacket packet, int bytes) => packet switch
    {
        MqttPublishPacket publish => publishes.TakeAsync(publish, bytes),
        MqttPubRelPacket release => AtOnce(new MqttPubCompPacket { PacketIdentifier = release.PacketIdentifier }),
        MqttPingReqPacket => AtOnce(MqttPingRespPacket.Instance),
        MqttSubscribePacket subscribe => AtOnce(subscriptions.Subscribe(subscribe)),
        MqttUnsubscribePacket unsubscribe => AtOnce(subscriptions.Unsubscribe(unsubscribe)),
        _ => throw new MqttProtocolViolationException($"A client may not send {packet.GetType().Name} here."),
    };

    private async Task WriteAnswersAsync()
    {
        try
        {
            await foreach (var answer in answers.Reader.ReadAllAsync(CancellationToken.None))
            {
                var packets = await answer;
                var isGoodbye = packets is [MqttDisconnectPacket];
                if (isGoodbye && !wire.IsVersion5)
                {
                    // Before version 5 a server can only hang up.
                    return;
                }

                using var limit = new Deadline(TransferWithin, clock, CancellationToken.None);
                await wire.WriteAsync(packets, limit.Token);
                if (isGoodbye)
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
}
