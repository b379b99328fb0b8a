using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules;

/// <summary>When all of a gateway's people fall silent together, that is one notice and not one alert each.</summary>
internal static class GatewayOutages
{
    /// <summary>
    /// A gateway that comes back needs a moment to bring everyone up to date, so a notice covers its people this much longer.
    /// </summary>
    public static readonly TimeSpan ReturnWithin = TimeSpan.FromSeconds(15);

    private const int LeastPeople = 3;

    /// <summary>A gateway that brought anybody's signal this lately is not offline.</summary>
    private static readonly TimeSpan HeardWithin = TimeSpan.FromSeconds(8);

    /// <summary>Those who went silent longer than this before the last have a cause of their own.</summary>
    private static readonly TimeSpan Together = 2 * HeardWithin;

    public static List<Condition> Conditions(Facts facts, ReceivedTime now)
    {
        var watched = facts.People.Where(person => person.IsWatched(now)).ToDictionary(person => person.Subject.Key);
        var conditions = facts.Notices.Where(notice => StillHolds(notice, watched, now)).Select(ConditionOf).ToList();

        var covered = facts.Notices.SelectMany(notice => notice.Covers).Select(cover => cover.SubjectKey).ToHashSet();
        foreach (var gateway in watched.Values.GroupBy(person => person.Status.GatewayId))
        {
            if (gateway.Any(person => person.Silence(now) <= HeardWithin))
            {
                continue;
            }

            var lastHeard = gateway.Max(person => person.Status.MeasuredAt);
            var silent = gateway
                .Where(person => lastHeard - person.Status.MeasuredAt < Together)
                .Where(person => !HasOwnAlert(person) && !covered.Contains(person.Subject.Key))
                .ToList();
            if (silent.Count >= LeastPeople && silent.Exists(person => person.HasNoData(now)))
            {
                conditions.Add(NewOutage(gateway.Key, facts.GatewayNames.GetValueOrDefault(gateway.Key), lastHeard, silent));
            }
        }

        return conditions;
    }

    /// <summary>None of its people has been heard from since, and some are still watched.</summary>
    private static bool StillHolds(Alert notice, Dictionary<int, PersonFacts> watched, ReceivedTime now)
    {
        var people = notice.Covers.Select(cover => watched.GetValueOrDefault(cover.SubjectKey)).OfType<PersonFacts>().ToList();
        var silentSince = MeasuredTime.From(notice.At);
        var somebodyIsBack = people.Exists(person => !person.HasNoData(now) && person.Status.MeasuredAt > silentSince);
        return notice.State != AlertState.Resolved && people.Count > 0 && !somebodyIsBack;
    }

    private static bool HasOwnAlert(PersonFacts person) => person.Unresolved.Any(alert => alert.Kind == AlertKind.NoData);

    private static Condition ConditionOf(Alert notice) =>
        new(notice.OrganizationId, null, notice.Kind, MeasuredTime.From(notice.At), notice.Priority, notice.Cause ?? "")
        {
            Outage = new Outage(notice.Id, notice.GatewayId, [.. notice.Covers.Select(cover => cover.SubjectKey)]),
        };

    private static Condition NewOutage(Guid gatewayId, string? name, MeasuredTime lastHeard, List<PersonFacts> silent)
    {
        // A silence that outlasts a pause is told again, so the pause is part of the id.
        var lastPauseEndMs = silent.Max(person => person.Subject.PausedUntil)?.ToUnixTimeMilliseconds();
        var id = Alert.IdOf(null, AlertKind.NoData, lastHeard, FormattableString.Invariant($"{gatewayId} {lastPauseEndMs}"));
        var why = name is null ? "A gateway's key is revoked or has expired" : $"The gateway '{name}' is offline";
        var cause = $"{why}, so falls are not seen for its people.";
        return new Condition(silent[0].Subject.OrganizationId, null, AlertKind.NoData, lastHeard, AlertPriority.Medium, cause)
        {
            Outage = new Outage(id, gatewayId, [.. silent.Select(person => person.Subject.Key)]),
        };
    }
}
