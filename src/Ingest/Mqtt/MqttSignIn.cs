using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Time;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Mqtt;

/// <param name="KeepAlive">Zero for none.</param>
/// <param name="Welcome">The CONNACK, which is still to be sent.</param>
internal sealed record SignedInClient(ApiKey Key, MqttSession Session, TimeSpan KeepAlive, MqttConnAckPacket Welcome)
{
    /// <summary>The standard gives a client one and a half of its keep-alive periods.</summary>
    private const double KeepAliveSlack = 1.5;

    private static readonly TimeSpan PatienceWithoutKeepAlive = TimeSpan.FromHours(1);

    /// <summary>How long it may be silent.</summary>
    public TimeSpan Patience => KeepAlive == TimeSpan.Zero ? PatienceWithoutKeepAlive : KeepAlive * KeepAliveSlack;
}

/// <summary>A connection's first packet, whose password is a key.</summary>
internal sealed class MqttSignIn(MqttWire wire, MqttSessions sessions, Admission admission, Intake intake)
{
    private const int MostConnectBytes = 8 << 10;

    /// <summary>Short, so that the CONNACK fits a small Maximum Packet Size.</summary>
    private const int AssignedIdLength = 16;

    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(10);

    /// <returns>Null when the client was refused.</returns>
    public async Task<SignedInClient?> RunAsync(Deadline reading)
    {
        reading.Restart(ConnectWithin);
        var header = await wire.ReadHeaderAsync(reading.Token);
        if (header.Type != MqttControlPacketType.Connect || header.Length > MostConnectBytes)
        {
            return null;
        }

        var connect = await wire.ReadConnectAsync(header, reading.Token);
        if (connect is null)
        {
            return null;
        }

        var key = await admission.AuthenticateAsync(Encoding.UTF8.GetString(connect.Password ?? []), reading.Token);
        if (key.IsRefused)
        {
            await wire.WriteAsync([MqttReplies.Unwelcome(intake.Refuse(null, key.Refusal))]);
            return null;
        }

        return Admit(key.Value, connect);
    }

    private SignedInClient Admit(ApiKey key, MqttConnectPacket connect)
    {
        var assignedId = string.IsNullOrEmpty(connect.ClientId) ? RandomNumberGenerator.GetHexString(AssignedIdLength) : null;
        var session = sessions.Open(key.Id, assignedId ?? connect.ClientId, resume: !connect.CleanSession, ExpiryWishedBy(connect));
        return new SignedInClient(key, session, TimeSpan.FromSeconds(connect.KeepAlivePeriod), MqttReplies.Welcome(session, assignedId));
    }

    private TimeSpan ExpiryWishedBy(MqttConnectPacket connect)
    {
        if (wire.IsVersion5)
        {
            return TimeSpan.FromSeconds(connect.SessionExpiryInterval);
        }

        return connect.CleanSession ? TimeSpan.Zero : MqttSessions.LongestExpiry;
    }
}
