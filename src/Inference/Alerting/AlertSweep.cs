using BsnCloud.Domain.Alerts;
using BsnCloud.Inference.Workers;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Alerting;

/// <summary>Brings the stored alerts in line with the rules, whether or not frames arrive. One worker does it for all.</summary>
internal sealed class AlertSweep(
    OwnedPartitions owned,
    Database database,
    StatusStore statuses,
    SubjectDirectory directory,
    KeyDirectory keys,
    AlertStore store,
    LiveFeed feed,
    InferenceOptions options,
    InferenceMetrics metrics,
    TimeProvider clock,
    ILogger<AlertSweep> logger) : Repeater(TimeSpan.FromSeconds(1), clock, logger)
{
    /// <summary>Up to this many subjects are looked at every second; more, every few.</summary>
    private const int SubjectsASecond = 3_000;

    private readonly GatewayOutages outages = new();

    /// <summary>Ids that are stored, and need no second look while their condition lasts.</summary>
    private HashSet<Guid> settled = [];
    private int skips;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (!owned.Leads || skips-- > 0)
        {
            return;
        }

        var now = Clock.GetUtcNow();
        var subjects = (await statuses.ReadAllAsync(cancellation))
            .Select(status => directory.Find(status.SubjectKey) is { } subject ? new AlertRules(subject, status, now) : null)
            .OfType<AlertRules>()
            .ToDictionary(rules => rules.Subject.Key);
        skips = Math.Min(4, subjects.Count / SubjectsASecond);

        await using var db = database.Open();
        var unresolved = await db.Alerts.AsTracking().Include(alert => alert.Covers)
            .Where(alert => alert.State == AlertState.Open || alert.State == AlertState.Acknowledged)
            .ToListAsync(cancellation);
        var conditions = subjects.Values.SelectMany(rules =>
            rules.Conditions().Select(condition => (rules.Subject.Key, Condition: condition)))
            .Concat(unresolved.Where(alert => alert.Kind == AlertKind.Fall && subjects.ContainsKey(alert.SubjectKey ?? 0))
                .Select(fall => (Key: fall.SubjectKey!.Value, Condition: subjects[fall.SubjectKey!.Value].LongLie(fall)!))
                .Where(pair => pair.Condition is not null))
            .ToLookup(pair => ((int?)pair.Key, pair.Condition.Kind, pair.Condition.Node), pair => pair.Condition);

        unresolved.ForEach(alert => Review(alert, conditions[(alert.SubjectKey, alert.Kind, alert.Node)].FirstOrDefault(), subjects, now));
        await SaveAsync(db, cancellation);

        var standing = unresolved.Where(alert => alert.State != AlertState.Resolved && AlertRules.ResolvesItself(alert.Kind))
            .Select(alert => (alert.SubjectKey, alert.Kind, alert.Node))
            .ToHashSet();
        var (before, notices) = (settled,
            outages.NewNotices(subjects.Values, key => standing.Contains((key, AlertKind.NoData, null)), id => keys.Find(id)?.Name, now));
        settled = [];
        foreach (var notice in notices)
        {
            await RaiseAsync(notice, cancellation);
        }

        foreach (var group in conditions.Where(group => !standing.Contains(group.Key) && !(group.Key.Kind == AlertKind.NoData && outages.Excuses(group.Key.Item1!.Value, now))))
        {
            foreach (var condition in group)
            {
                await RaiseAsync(db, subjects[group.Key.Item1!.Value], condition, before, now, cancellation);
            }
        }
    }

    private void Review(Alert alert, Condition? condition, Dictionary<int, AlertRules> subjects, DateTimeOffset now)
    {
        if (alert.SubjectKey is null ? !outages.Holds(alert, subjects, now) : condition is null && AlertRules.ResolvesItself(alert.Kind))
        {
            alert.Resolve(null, null, null, now);
            return;
        }

        if (alert.Kind == AlertKind.TurnDue && condition is not null && alert.Cause != condition.Cause)
        {
            (alert.Priority, alert.Cause) = (condition.Priority, condition.Cause);
        }

        Escalation.Apply(alert, TimeSpan.FromSeconds(options.EscalateAfterSeconds), now);
    }

    private async Task SaveAsync(BsnDb db, CancellationToken cancellation)
    {
        while (db.ChangeTracker.Entries<Alert>().Where(entry => entry.State == EntityState.Modified).Select(entry => entry.Entity.Id).ToList() is { Count: > 0 } changed)
        {
            try
            {
                await db.SaveChangesAsync(cancellation);
                feed.Publish(new AlertsChanged(changed));
            }
            catch (DbUpdateConcurrencyException raced)
            {
                // A person has just changed these. The next sweep sees what they did.
                raced.Entries.ToList().ForEach(entry => entry.State = EntityState.Detached);
            }
        }
    }

    /// <summary>A condition that a person has resolved stays quiet. One that ended by itself and is back gets a new alert.</summary>
    private async Task RaiseAsync(
        BsnDb db, AlertRules rules, Condition condition, HashSet<Guid> known, DateTimeOffset now, CancellationToken cancellation)
    {
        for (var round = 0; ; round++)
        {
            var id = Alert.IdOf(
                rules.Subject.Key, condition.Kind, condition.AtMs, round == 0 ? condition.Node : $"{condition.Node} {round}");
            var stored = known.Contains(id)
                ? null
                : await db.Alerts.AsNoTracking().FirstOrDefaultAsync(alert => alert.Id == id, cancellation);
            if (stored is { State: AlertState.Resolved, ResolvedBy: null })
            {
                continue;
            }

            if (stored is not null || known.Contains(id))
            {
                settled.Add(id);
                return;
            }

            await RaiseAsync(
                new Alert
                {
                    Id = id,
                    OrganizationId = rules.Subject.OrganizationId,
                    SubjectKey = rules.Subject.Key,
                    Kind = condition.Kind,
                    Priority = condition.Priority,
                    At = DateTimeOffset.FromUnixTimeMilliseconds(condition.AtMs),
                    RaisedAt = now,
                    Late = condition.Kind == AlertKind.BedExit
                        && now.ToUnixTimeMilliseconds() - condition.AtMs > Alert.LateAfter.TotalMilliseconds,
                    Cause = condition.Cause,
                    Node = condition.Node,
                },
                cancellation);
            return;
        }
    }

    private async Task RaiseAsync(Alert alert, CancellationToken cancellation)
    {
        if (await store.RaiseAsync(alert, cancellation))
        {
            metrics.Raised(alert);
            feed.Publish(new AlertsChanged([alert.Id]));
        }
    }
}
