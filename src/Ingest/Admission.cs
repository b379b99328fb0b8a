using System.Threading.RateLimiting;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;

namespace BsnCloud.Ingest;

/// <summary>Decides whether to take a payload, before any of it is read.</summary>
internal sealed class Admission(KeyDirectory keys, KeyActivity activity, Committer committer, WorkerLag lag, IngestOptions options)
    : IDisposable
{
    private const long MostBytesHeld = 128 << 20;

    /// <summary>Large payloads leave this much for the small, live ones.</summary>
    private const long ReservedBytes = 32 << 20;
    private const int SmallBytes = 256 << 10;
    private const int SheddingFromLagMs = 1_500;
    private const int SheddingAllLagMs = 4_000;

    private readonly PartitionedRateLimiter<Guid> limiter = PartitionedRateLimiter.Create<Guid, Guid>(id =>
        RateLimitPartition.GetFixedWindowLimiter(
        id, _ => new FixedWindowRateLimiterOptions { PermitLimit = options.RequestsPerSecond, Window = TimeSpan.FromSeconds(1) }));

    private long bytesHeld;

    public async ValueTask<(ApiKey? Key, Refusal? Refusal)> AuthenticateAsync(string? secret, CancellationToken cancellation)
    {
        try
        {
            var key = await keys.FindAsync(secret, cancellation);
            return key is null ? (null, Refusal.UnknownKey) : key.MaySendFrames ? (key, null) : (null, Refusal.WrongRole);
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            return (null, Refusal.NoDatabase);
        }
    }

    public bool IsStillValid(ApiKey key) => keys.Find(key.Id) is not null;

    public Refusal? Admit(ApiKey key)
    {
        activity.Contact(key.Id);
        using var permit = limiter.AttemptAcquire(key.Id);

        // Frames that were acknowledged but cannot be decoded would delay every alert, more with each second.
        var behind = committer.IsBusy && lag.Milliseconds > Random.Shared.Next(SheddingFromLagMs, SheddingAllLagMs);
        return !permit.IsAcquired
            ? new Refusal(429, $"The limit is {options.RequestsPerSecond} payloads a second for one key. Put more frames in each.")
            : behind || committer.IsFull ? Refusal.Overloaded
            : null;
    }

    /// <summary>Counts a payload's bytes against what the process may hold, until <see cref="Release"/>.</summary>
    public bool TryHold(int bytes)
    {
        var held = Interlocked.Add(ref bytesHeld, bytes) <= MostBytesHeld - (bytes > SmallBytes ? ReservedBytes : 0);
        Release(held ? 0 : bytes);
        return held;
    }

    public void Release(int bytes) => Interlocked.Add(ref bytesHeld, -bytes);

    public void Dispose() => limiter.Dispose();
}
