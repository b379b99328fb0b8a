using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage;

/// <summary>
/// Keeps a table in memory for the paths that run once a frame. This process's changes show at its next lookup, and
/// another's after <see cref="RefreshAsync"/>, which <see cref="CacheRefresher"/> calls twice a second.
/// </summary>
public abstract class RevisionCache<T> : IDisposable
    where T : class, IRevised
{
    // A change is stamped before it commits, perhaps by a machine whose clock differs. What even this misses, a full read finds.
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FullReadEvery = TimeSpan.FromMinutes(2);

    private readonly SemaphoreSlim refreshing = new(1);
    private readonly Database database;
    private ReceivedTime? readAt;
    private ReceivedTime fullReadAt;

    // Tickets: each refresh and each change takes the next number, and a read answers all that were taken before it began.
    private long asked = 1;
    private long answered;
    private long changedAt = 1;

    private protected RevisionCache(Database database)
    {
        this.database = database;
        database.Revised += OnRevised;
    }

    /// <summary>Rises whenever an entry has changed.</summary>
    public long Changes { get; private protected set; }

    /// <summary>Whether this process has changed the table since it was last read.</summary>
    private protected bool IsStale => Volatile.Read(ref answered) < Volatile.Read(ref changedAt);

    /// <summary>Ends once everything committed before the call is in the cache. Callers at the same time share one read.</summary>
    public async Task RefreshAsync(CancellationToken cancellation)
    {
        var ticket = Interlocked.Increment(ref asked);
        await refreshing.WaitAsync(cancellation);
        try
        {
            if (answered < ticket)
            {
                var covers = Volatile.Read(ref asked);
                await ReadChangesAsync(cancellation);
                Volatile.Write(ref answered, covers);
            }
        }
        finally
        {
            refreshing.Release();
        }
    }

    public void Dispose()
    {
        database.Revised -= OnRevised;
        GC.SuppressFinalize(this);
    }

    private protected abstract void Store(T entity);

    private void OnRevised(IRevised entity)
    {
        if (entity is T)
        {
            Volatile.Write(ref changedAt, Interlocked.Increment(ref asked));
        }
    }

    private async Task ReadChangesAsync(CancellationToken cancellation)
    {
        var now = database.Clock.ReceivedNow();
        var changedSince = ChangedSince(now);
        var since = changedSince?.ToDateTimeOffset() ?? DateTimeOffset.MinValue;
        await using var db = database.Open();
        var changes = db.Set<T>().IgnoreQueryFilters().AsNoTracking().Where(entity => entity.UpdatedAt >= since);
        await foreach (var entity in changes.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            Store(entity);
        }

        readAt = now;
        if (changedSince is null)
        {
            fullReadAt = now;
        }
    }

    /// <summary>Null when everything must be read: at first, from time to time, and after the clock was set back.</summary>
    private ReceivedTime? ChangedSince(ReceivedTime now)
    {
        if (readAt is not { } last || now < last || now - fullReadAt > FullReadEvery)
        {
            return null;
        }

        return last - Overlap;
    }
}
