using System.Text;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Time;
using MQTTnet.Packets;

namespace BsnCloud.Ingest.Mqtt;

/// <param name="Patience">How long it may be silent.</param>
internal sealed record SignedInClient(ApiKey Key, TimeSpan Patience);

/// <summary>A connection's first packet, whose password is a key.</summary>
internal sealed class MqttSignIn(MqttWire wire, Deadline reading, Admission admission, Intake intake)
{
    private const int ConnectKind = 0x10;
    private const int MostConnectBytes = 8 << 10;

    /// <summary>The standard gives a client one and a half of its keep-alive periods.</summary>
    private const double KeepAliveSlack = 1.5;

    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PatienceWithoutKeepAlive = TimeSpan.FromHours(1);

    /// <returns>Null when the client was refused.</returns>
    public async Task<SignedInClient?> RunAsync()
    {
        reading.Restart(ConnectWithin);
        var header = await wire.ReadHeaderAsync(reading.Token);
        if (header.Kind != ConnectKind || header.Length > MostConnectBytes)
        {
            return null;
        }

        if (await wire.ReadBodyAsync(header, reading.Token) is not MqttConnectPacket connect)
        {
            return null;
        }

        var secret = Encoding.UTF8.GetString(connect.Password ?? []);
        var key = await admission.AuthenticateAsync(secret, reading.Token);
        if (key.IsRefused)
        {
            intake.Refuse(null, key.Refusal);
        }

        await wire.WriteAsync([MqttReplies.ToConnect(connect, key.Refusal)], reading.Token);
        return key.IsRefused ? null : new SignedInClient(key.Value, PatienceWith(connect));
    }

    private static TimeSpan PatienceWith(MqttConnectPacket connect) =>
        connect.KeepAlivePeriod == 0 ? PatienceWithoutKeepAlive : TimeSpan.FromSeconds(KeepAliveSlack * connect.KeepAlivePeriod);
}
