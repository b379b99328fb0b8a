using BsnCloud.Domain.Time;
using MQTTnet.Packets;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>What is kept under a client id, as one connection holds it.</summary>
/// <param name="idHash">In place of the client id, which may be long.</param>
/// <param name="resumed">The subscriptions of the session that this one carries on.</param>
internal sealed class MqttSession(Guid keyId, string idHash, TimeSpan expiry, MqttSubscriptions? resumed)
{
    private readonly TaskCompletionSource<MqttDisconnectPacket?> takenOver = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Guid KeyId => keyId;

    public string IdHash => idHash;

    public bool IsResumed { get; } = resumed is not null;

    public MqttSubscriptions Subscriptions { get; } = resumed ?? new();

    /// <summary>How long it outlives its connection.</summary>
    public TimeSpan Expiry { get; private set; } = expiry;

    /// <summary>Null while its client is connected.</summary>
    public ElapsedTime? LeftAt { get; set; }

    /// <summary>Ends when another connection takes the client id.</summary>
    public Task<MqttDisconnectPacket?> TakenOver => takenOver.Task;

    public void TakeOver() => takenOver.TrySetResult(MqttReplies.TakenOver);

    public void Shorten(TimeSpan to)
    {
        if (to < Expiry)
        {
            Expiry = to;
        }
    }

    public bool HasExpired(ElapsedTime now) => now - LeftAt >= Expiry;
}
