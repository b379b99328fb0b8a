using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>The second of the two pure functions: the conditions and the stored alerts give what to raise, change and end.</summary>
internal static class AlertChanges
{
    public static List<AlertChange> Between(
        IReadOnlyList<Condition> conditions, StoredAlerts stored, Escalation escalation, ReceivedTime now)
    {
        var changes = new List<AlertChange>();
        var byTopic = conditions.ToLookup(condition => condition.Topic);
        foreach (var alert in stored.Unresolved)
        {
            var condition = byTopic[AlertTopic.Of(alert)].FirstOrDefault(held => held.Outage is null || held.Outage.NoticeId == alert.Id);
            changes.AddRange(Review(alert, condition, escalation, now));
        }

        foreach (var condition in Untold(conditions, stored))
        {
            if (stored.FreeIdFor(condition) is { } id)
            {
                changes.Add(new AlertChange.Raise(NewAlert(id, condition, now)));
            }
        }

        return changes;
    }

    /// <summary>The conditions that no standing alert of the same topic, and no notice about a gateway, tells of.</summary>
    public static IEnumerable<Condition> Untold(IReadOnlyList<Condition> conditions, StoredAlerts stored)
    {
        var standing = stored.Unresolved
            .Where(alert => alert.SubjectKey is not null && AlertRules.Find(alert.Kind)?.EndsByItself == true)
            .Select(AlertTopic.Of);
        var inOutages = conditions.SelectMany(condition => condition.Outage?.SubjectKeys ?? []);
        var covered = inOutages.Select(key => new AlertTopic(key, AlertKind.NoData));

        var told = standing.Concat(covered).ToHashSet();
        return conditions.Where(condition => !told.Contains(condition.Topic));
    }

    private static IEnumerable<AlertChange> Review(Alert alert, Condition? condition, Escalation escalation, ReceivedTime now)
    {
        if (AlertRules.Find(alert.Kind) is not { } rule)
        {
            yield break;
        }

        if (condition is null && rule.EndsByItself)
        {
            yield return new AlertChange.End(alert);
            yield break;
        }

        if (condition?.Outage is { } outage && outage.SubjectKeys.Count < alert.Covers.Count(cover => !cover.HasLeft))
        {
            yield return new AlertChange.Shrink(alert, outage.SubjectKeys, condition.Cause);
        }

        var priority = alert.Priority;
        if (condition is not null && rule.FollowsItsCause && condition.Cause != alert.Cause)
        {
            priority = condition.Priority;
            yield return new AlertChange.Reword(alert, condition.Cause, priority);
        }

        var level = escalation.LevelAfter(now - ReceivedTime.From(alert.RaisedAt), rule);
        if (alert.State == AlertState.Open && level > alert.EscalationLevel)
        {
            yield return new AlertChange.Escalate(alert, level, Escalation.PriorityAt(level, priority, rule.HighestPriority(condition)));
        }
    }

    public static Alert NewAlert(Guid id, Condition condition, ReceivedTime now) => new()
    {
        Id = id,
        OrganizationId = condition.OrganizationId,
        SubjectKey = condition.SubjectKey,
        Covers = [.. condition.Outage?.SubjectKeys.Select(key => new AlertCover(id, key)) ?? []],
        GatewayId = condition.Outage?.GatewayId,
        Kind = condition.Kind,
        Priority = condition.Priority,
        At = condition.At.ToDateTimeOffset(),
        RaisedAt = now.ToDateTimeOffset(),
        Late = condition.IsLate,
        Cause = condition.Cause,
        Node = condition.Node,
    };
}
