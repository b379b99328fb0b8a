using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>Gathers what the rules may know.</summary>
internal sealed class FactReader(
    StatusStore statuses, ProgressStore progressStore, SubjectDirectory subjects, KeyDirectory keys, TimeProvider clock)
{
    /// <summary>After the rules have stood still for this long, the service may have taken no frames either.</summary>
    private static readonly TimeSpan OutageFrom = TimeSpan.FromSeconds(15);

    /// <summary>Gateways then get this long to come back, before the silence counts as theirs.</summary>
    private static readonly TimeSpan ReturnWithin = TimeSpan.FromSeconds(10);

    private ElapsedTime? lastReadAt;
    private Outage? outage;

    public async Task<Facts> ReadAsync(StoredAlerts stored, ReceivedTime now, CancellationToken cancellation)
    {
        // Progress first: the statuses are then at least as new as it says.
        var progress = await progressStore.ReadAsync(cancellation);
        var heardUntil = HeardUntil(progress.RulesRanAt, now);
        var alertsBySubject = stored.Unresolved.ToLookup(alert => alert.SubjectKey);
        var people = new List<PersonFacts>();
        var gatewayNames = new Dictionary<Guid, string>();
        foreach (var status in await ReadAdmittedAsync(cancellation))
        {
            if (subjects.Find(status.SubjectKey) is not { } subject)
            {
                continue;
            }

            var decodedUntil = progress.DecodedUntil[Partitions.Of(subject.Key)];
            people.Add(new PersonFacts(subject, status, [.. alertsBySubject[subject.Key]])
            {
                KnownUntil = decodedUntil < heardUntil ? decodedUntil : heardUntil,
            });
            if (keys.Find(status.GatewayId) is { } key)
            {
                gatewayNames[status.GatewayId] = key.Name;
            }
        }

        return new Facts(people, stored.Notices, gatewayNames);
    }

    /// <summary>One scan is cheapest, until the discharged outnumber the admitted.</summary>
    private Task<IReadOnlyList<SubjectStatus>> ReadAdmittedAsync(CancellationToken cancellation)
    {
        var admitted = subjects.All.Where(subject => subject.DischargedAt is null).Select(subject => subject.Key).ToList();
        return 2 * admitted.Count < subjects.Count
            ? statuses.ReadAllAsync(admitted, cancellation)
            : statuses.ReadAllAsync(cancellation);
    }

    /// <summary>Until when gateways have surely had the chance to send.</summary>
    private ReceivedTime HeardUntil(ReceivedTime rulesRanAt, ReceivedTime now)
    {
        var elapsed = clock.ElapsedNow();
        var ranLatelyHere = elapsed - lastReadAt < OutageFrom;
        lastReadAt = elapsed;
        if (!ranLatelyHere && rulesRanAt != default && now - rulesRanAt >= OutageFrom)
        {
            outage = new Outage(rulesRanAt, elapsed + ReturnWithin);
        }

        return outage is not null && elapsed < outage.ExcusesUntil ? outage.Began : now;
    }

    private sealed record Outage(ReceivedTime Began, ElapsedTime ExcusesUntil);
}
