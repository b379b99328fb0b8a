using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules;

/// <summary>
/// When all of a gateway's people fall silent together, that is one notice and not one alert each. The notice shrinks as they are
/// heard again, and ends with the last of them.
/// </summary>
internal static class GatewayOutages
{
    private const int LeastPeople = 3;

    /// <summary>A gateway that brought anybody's signal this lately is not offline.</summary>
    private static readonly TimeSpan HeardWithin = TimeSpan.FromSeconds(8);

    /// <summary>Those who went silent longer than this before the last have a cause of their own.</summary>
    private static readonly TimeSpan Together = 2 * HeardWithin;

    public static List<Condition> Conditions(Facts facts, ReceivedTime now)
    {
        var watched = facts.People.Where(person => person.IsWatched(now) && person.IsReadable).ToDictionary(person => person.Subject.Key);
        var conditions = facts.Notices.Select(notice => RestOf(notice, watched, now)).OfType<Condition>().ToList();

        var covered = conditions.SelectMany(condition => condition.Outage?.SubjectKeys ?? []).ToHashSet();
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

    /// <summary>The notice's people who are still silent; null when there are none.</summary>
    private static Condition? RestOf(Alert notice, Dictionary<int, PersonFacts> watched, ReceivedTime now)
    {
        var people = notice.Covers.Where(cover => !cover.HasLeft)
            .Select(cover => watched.GetValueOrDefault(cover.SubjectKey))
            .OfType<PersonFacts>()
            .ToList();
        var silent = people.Where(person => IsStillSilent(person, notice, now)).Select(person => person.Subject.Key).ToList();
        if (silent.Count == 0)
        {
            return null;
        }

        const string partlyBack = "Some of a gateway's people are heard again. These are not, so their falls are not seen.";
        var cause = silent.Count < people.Count ? partlyBack : notice.Cause ?? "";
        return new Condition(notice.OrganizationId, null, notice.Kind, MeasuredTime.From(notice.At), notice.Priority, cause)
        {
            Outage = new Outage(notice.Id, notice.GatewayId, silent),
        };
    }

    private static bool IsStillSilent(PersonFacts person, Alert notice, ReceivedTime now)
    {
        // Whoever resolves a notice decides on that silence, and on no later one.
        if (notice.ResolvedAt is { } resolvedAt)
        {
            return person.AfterPause(person.Status.MeasuredAt) <= MeasuredTime.From(resolvedAt) && !IsBack(person, notice, now);
        }

        return !IsBack(person, notice, now);
    }

    private static bool IsBack(PersonFacts person, Alert notice, ReceivedTime now) =>
        person.Status.MeasuredAt > MeasuredTime.From(notice.At) && !person.HasNoData(now);

    private static bool HasOwnAlert(PersonFacts person) => person.Unresolved.Any(alert => alert.Kind == AlertKind.NoData);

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
