using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>The stored alerts that bear on the present conditions.</summary>
internal sealed class StoredAlerts
{
    private readonly Dictionary<Guid, Alert> byId;

    /// <param name="current">The unresolved alerts, and the notices about gateways that a person has lately resolved.</param>
    public StoredAlerts(IReadOnlyList<Alert> current)
    {
        Unresolved = [.. current.Where(alert => alert.State != AlertState.Resolved)];
        Notices = [.. current.Where(alert => alert.SubjectKey is null)];
        byId = current.ToDictionary(alert => alert.Id);
    }

    public IReadOnlyList<Alert> Unresolved { get; }

    public IReadOnlyList<Alert> Notices { get; }

    /// <summary>Adds an earlier alert for a condition that holds now.</summary>
    public void AddPast(Alert alert) => byId[alert.Id] = alert;

    /// <summary>
    /// The id for the condition's next alert, or null if it needs none. A condition that a person has resolved stays quiet.
    /// One whose alert ended by itself, and which is back, gets a new alert. So does one that has got worse since.
    /// </summary>
    public Guid? FreeIdFor(Condition condition)
    {
        for (var round = 0; ; round++)
        {
            var id = condition.AlertId(round);
            if (!byId.TryGetValue(id, out var alert))
            {
                return id;
            }

            var endedByItself = alert is { State: AlertState.Resolved, ResolvedBy: null };
            var wasAWarning = alert.State == AlertState.Resolved && alert.Cause != condition.Cause
                && AlertRules.Find(alert.Kind)?.FollowsItsCause == true;
            if (condition.Outage is not null || !(endedByItself || wasAWarning))
            {
                return null;
            }
        }
    }
}
