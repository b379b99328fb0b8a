using System.Threading.RateLimiting;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Health;

namespace BsnCloud.Ingest;

/// <summary>Decides whether to take a payload, before any of it is read.</summary>
internal sealed class Admission(
    KeyDirectory keys, KeyActivity activity, Committer committer, WorkerLag lag, IntakeLog log, IngestOptions options) : IDisposable
{
    private const long MostBytesHeld = 128 << 20;

    /// <summary>Large payloads leave this much for the small, live ones.</summary>
    private const long ReservedBytes = 32 << 20;
    private const int SmallBytes = 256 << 10;

    /// <summary>Between these two lags, the share of payloads that is refused rises from none to all.</summary>
    private const int SheddingFromLagMs = 1_500;
    private const int SheddingAllLagMs = 4_000;

    private readonly PartitionedRateLimiter<Guid> limiter = LimiterOf(options.RequestsPerSecond);
    private long bytesHeld;

    public async ValueTask<Answer<ApiKey>> AuthenticateAsync(string? secret, CancellationToken cancellation)
    {
        ApiKey? key;
        try
        {
            key = await keys.FindAsync(secret, cancellation);
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            return Refusal.NoDatabase;
        }

        if (key is null)
        {
            return Refusal.UnknownKey;
        }

        if (!key.MaySendFrames)
        {
            return Refusal.WrongRole;
        }

        return key;
    }

    public bool IsStillValid(ApiKey key) => keys.Find(key.Id) is not null;

    /// <returns>Null when the key may send a payload now.</returns>
    public Refusal? Admit(ApiKey key)
    {
        activity.Contact(key.Id);
        using var permit = limiter.AttemptAcquire(key.Id);
        if (!permit.IsAcquired)
        {
            return Refusal.TooFrequent(options.RequestsPerSecond);
        }

        if (MustShed() || committer.IsFull)
        {
            log.Note(IntakeOutcome.Overloaded);
            return Refusal.Overloaded;
        }

        return null;
    }

    /// <summary>Counts a payload's bytes against what the process may hold, until <see cref="Release"/>.</summary>
    public bool TryHold(int bytes)
    {
        var limit = bytes > SmallBytes ? MostBytesHeld - ReservedBytes : MostBytesHeld;
        var total = Interlocked.Add(ref bytesHeld, bytes);
        if (total > limit)
        {
            Release(bytes);
            if (bytes <= SmallBytes)
            {
                log.Note(IntakeOutcome.Overloaded);
            }

            return false;
        }

        return true;
    }

    public void Release(int bytes) => Interlocked.Add(ref bytesHeld, -bytes);

    public void Dispose() => limiter.Dispose();

    private static PartitionedRateLimiter<Guid> LimiterOf(int requestsPerSecond)
    {
        var window = new FixedWindowRateLimiterOptions { PermitLimit = requestsPerSecond, Window = TimeSpan.FromSeconds(1) };
        Func<Guid, FixedWindowRateLimiterOptions> windowOf = _ => window;
        return PartitionedRateLimiter.Create<Guid, Guid>(keyId => RateLimitPartition.GetFixedWindowLimiter(keyId, windowOf));
    }

    /// <summary>Frames that were acknowledged but cannot be decoded would delay every alert, more with each second.</summary>
    private bool MustShed()
    {
        if (!committer.IsBusy)
        {
            return false;
        }

        var tolerated = TimeSpan.FromMilliseconds(Random.Shared.Next(SheddingFromLagMs, SheddingAllLagMs));
        return lag.Worst > tolerated;
    }
}
