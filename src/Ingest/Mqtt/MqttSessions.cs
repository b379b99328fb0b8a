using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain.Time;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>
/// The sessions, in memory. A client sends its unacknowledged publishes again only if it finds its session present. Each key has client
/// ids of its own, because devices of one make often share an id.
/// </summary>
internal sealed class MqttSessions(TimeProvider clock)
{
    public const int MostOfOneKey = 10_000;

    public static readonly TimeSpan LongestExpiry = TimeSpan.FromDays(1);

    /// <summary>For a key that has too many. MQTTnet cannot write a zero, and a CONNACK without an expiry grants the whole wish.</summary>
    private static readonly TimeSpan ShortestExpiry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SweepEvery = TimeSpan.FromMinutes(1);

    private readonly Dictionary<Guid, Dictionary<string, MqttSession>> byKey = [];
    private readonly Lock gate = new();
    private ElapsedTime sweptAt = clock.ElapsedNow();

    /// <summary>Ends the connection that holds this client id, if there is one.</summary>
    public MqttSession Open(Guid keyId, string clientId, bool resume, TimeSpan expiry)
    {
        var idHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(clientId)));
        lock (gate)
        {
            var now = clock.ElapsedNow();
            Sweep(now);
            var ofKey = SessionsOf(keyId);
            MqttSubscriptions? resumed = null;
            if (ofKey.Remove(idHash, out var earlier))
            {
                earlier.LeftAt ??= now;
                earlier.TakeOver();
                resumed = resume && !earlier.HasExpired(now) ? earlier.Subscriptions : null;
            }

            var session = new MqttSession(keyId, idHash, expiry, resumed);
            session.Shorten(ofKey.Count < MostOfOneKey ? LongestExpiry : ShortestExpiry);
            ofKey.Add(idHash, session);
            return session;
        }
    }

    public void Leave(MqttSession session)
    {
        lock (gate)
        {
            var now = clock.ElapsedNow();
            session.LeftAt ??= now;
            var ofKey = SessionsOf(session.KeyId);
            if (session.HasExpired(now) && ofKey.GetValueOrDefault(session.IdHash) == session)
            {
                ofKey.Remove(session.IdHash);
            }
        }
    }

    private Dictionary<string, MqttSession> SessionsOf(Guid keyId)
    {
        if (!byKey.TryGetValue(keyId, out var ofKey))
        {
            ofKey = [];
            byKey.Add(keyId, ofKey);
        }

        return ofKey;
    }

    private void Sweep(ElapsedTime now)
    {
        if (now - sweptAt < SweepEvery)
        {
            return;
        }

        sweptAt = now;
        var expired = byKey.Values.SelectMany(ofKey => ofKey.Values).Where(session => session.HasExpired(now)).ToList();
        foreach (var session in expired)
        {
            byKey[session.KeyId].Remove(session.IdHash);
        }
    }
}
