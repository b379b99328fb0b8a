using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Alerts;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>Keeps the alerts that the rules must know in memory, so that a sweep reads only those that have changed.</summary>
internal sealed class CurrentAlerts(AlertStore store)
{
    // A change is stamped before it commits, perhaps by a machine whose clock differs. What even this misses, a full read finds.
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FullReadEvery = TimeSpan.FromMinutes(1);

    /// <summary>For this long, resolving a notice about a gateway keeps its people's silence quiet.</summary>
    private static readonly TimeSpan DecisionsHold = TimeSpan.FromDays(7);

    private Dictionary<Guid, Alert> byId = [];
    private ReceivedTime? readAt;
    private ReceivedTime fullReadAt;

    /// <summary>The unresolved alerts, and the notices about gateways that a person has lately resolved.</summary>
    public async Task<StoredAlerts> ReadAsync(ReceivedTime now, CancellationToken cancellation)
    {
        if (readAt is { } last && last <= now && now - fullReadAt < FullReadEvery)
        {
            foreach (var changed in await store.ReadChangedAsync(last - Overlap, cancellation))
            {
                byId[changed.Id] = changed;
            }
        }
        else
        {
            var all = await store.ReadCurrentAsync(now - DecisionsHold, cancellation);
            byId = all.ToDictionary(alert => alert.Id);
            fullReadAt = now;
        }

        readAt = now;
        return new StoredAlerts([.. byId.Values.Where(IsCurrent)]);
    }

    /// <summary>After a sweep that did not end, the alerts in memory may hold changes that were never stored.</summary>
    public void Forget() => readAt = null;

    private static bool IsCurrent(Alert alert) => alert.State != AlertState.Resolved || alert is { SubjectKey: null, ResolvedBy: not null };
}
