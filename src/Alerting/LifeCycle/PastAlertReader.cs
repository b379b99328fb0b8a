using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;
using BsnCloud.Storage.Alerts;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>Finds the resolved alerts of conditions that still hold. A resolved alert stays so, and is read once while they do.</summary>
internal sealed class PastAlertReader(AlertStore store)
{
    private Dictionary<Guid, Alert> known = [];

    public async Task AddToAsync(StoredAlerts stored, IReadOnlyList<Condition> conditions, CancellationToken cancellation)
    {
        var stillNeeded = new Dictionary<Guid, Alert>();
        var asked = new HashSet<Guid>();

        // Each alert that ended by itself leads to the next round's id, which may be taken too.
        while (true)
        {
            var ids = conditions.Select(stored.FreeIdFor).OfType<Guid>().Where(asked.Add).ToList();
            if (ids.Count == 0)
            {
                break;
            }

            foreach (var alert in await FindAsync(ids, cancellation))
            {
                stored.AddPast(alert);
                if (alert.State == AlertState.Resolved)
                {
                    stillNeeded[alert.Id] = alert;
                }
            }
        }

        known = stillNeeded;
    }

    private async Task<List<Alert>> FindAsync(List<Guid> ids, CancellationToken cancellation)
    {
        var found = ids.Where(known.ContainsKey).Select(id => known[id]).ToList();
        var unknown = ids.FindAll(id => !known.ContainsKey(id));
        if (unknown.Count > 0)
        {
            found.AddRange(await store.ReadAsync(unknown, cancellation));
        }

        return found;
    }
}
