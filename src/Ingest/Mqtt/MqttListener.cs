using BsnCloud.Domain.Time;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>Reads a client's packets. It hands the publishes on, and answers the others itself, so that they wait for no commit.</summary>
internal sealed class MqttListener(
    SignedInClient client, MqttWire wire, MqttInFlight inFlight, Admission admission, Intake intake, TimeProvider clock)
{
    /// <summary>For any packet but a publish. These take none of the memory that <see cref="Admission"/> hands out.</summary>
    private const int MostControlBytes = 64 << 10;

    private static readonly TimeSpan LookForRoomEvery = TimeSpan.FromMilliseconds(100);

    /// <returns>What to tell the client; null when it has left.</returns>
    public async Task<MqttDisconnectPacket?> RunAsync(Deadline reading, CancellationToken stopping)
    {
        try
        {
            return await ReadPacketsAsync(reading);
        }
        catch (MqttViolationException violation)
        {
            return MqttReplies.Goodbye(violation.Code, violation.Message);
        }
        catch (OperationCanceledException) when (reading.Token.IsCancellationRequested)
        {
            return stopping.IsCancellationRequested ? MqttReplies.Stopping : MqttReplies.Silent;
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            return null;
        }
        finally
        {
            inFlight.Complete();
        }
    }

    private async Task<MqttDisconnectPacket?> ReadPacketsAsync(Deadline reading)
    {
        while (true)
        {
            reading.Restart(client.Patience);
            var header = await wire.ReadHeaderAsync(reading.Token);
            if (ObjectionTo(header) is { } goodbye)
            {
                return goodbye;
            }

            if (header.Type == MqttControlPacketType.Publish)
            {
                await HoldRoomAsync(header.Length, reading);
                inFlight.Add(await ReadHeldPublishAsync(header, reading), header.Length);
                continue;
            }

            var packet = await wire.ReadBodyAsync(header, reading.Token);
            if (packet is MqttDisconnectPacket farewell)
            {
                client.Session.Shorten(TimeSpan.FromSeconds(farewell.SessionExpiryInterval));
                return null;
            }

            await wire.WriteAsync([AnswerTo(packet)]);
        }
    }

    private MqttDisconnectPacket? ObjectionTo(MqttHeader header)
    {
        if (!admission.IsStillValid(client.Key))
        {
            return MqttReplies.KeyRevoked;
        }

        if (header.Length > MqttWire.MostPacketBytes)
        {
            return MqttReplies.Goodbye(MqttDisconnectReasonCode.PacketTooLarge, intake.Refuse(client.Key, Refusal.TooLarge).Reason);
        }

        if (header.Type != MqttControlPacketType.Publish && header.Length > MostControlBytes)
        {
            return MqttReplies.Goodbye(MqttDisconnectReasonCode.ImplementationSpecificError, "Only a publish may be larger than 64 KiB.");
        }

        return null;
    }

    /// <summary>
    /// Leaves a publish in the network until it fits. The client's pings are stuck behind it meanwhile, so they are answered unseen:
    /// else the client would hang up, and might forget what it has sent.
    /// </summary>
    private async ValueTask HoldRoomAsync(int bytes, Deadline reading)
    {
        ElapsedTime? answeredAt = null;
        while (inFlight.IsFull || !admission.TryHold(bytes))
        {
            answeredAt ??= clock.ElapsedNow();
            await Task.Delay(LookForRoomEvery, clock, reading.Token);
            var isPingDue = client.KeepAlive > TimeSpan.Zero && clock.ElapsedNow() - answeredAt >= client.KeepAlive / 2;
            if (isPingDue && !wire.IsGone)
            {
                reading.Restart(client.Patience);
                await wire.WriteAsync([MqttPingRespPacket.Instance]);
                answeredAt = clock.ElapsedNow();
            }
        }
    }

    private async ValueTask<MqttPublishPacket> ReadHeldPublishAsync(MqttHeader header, Deadline reading)
    {
        try
        {
            reading.Restart(MqttWire.TransferWithin);
            return (MqttPublishPacket)await wire.ReadBodyAsync(header, reading.Token);
        }
        catch
        {
            admission.Release(header.Length);
            throw;
        }
    }

    /// <summary>QoS 2 needs no memory of packet ids: a frame that comes twice is stored once.</summary>
    private MqttPacket AnswerTo(MqttPacket packet) => packet switch
    {
        MqttPubRelPacket release => new MqttPubCompPacket { PacketIdentifier = release.PacketIdentifier },
        MqttPingReqPacket => MqttPingRespPacket.Instance,
        MqttSubscribePacket subscribe => client.Session.Subscriptions.Subscribe(subscribe, wire.IsVersion5),
        MqttUnsubscribePacket unsubscribe => client.Session.Subscriptions.Unsubscribe(unsubscribe),
        _ => throw new MqttViolationException(MqttDisconnectReasonCode.ProtocolError, "A client may not send this packet here."),
    };
}
