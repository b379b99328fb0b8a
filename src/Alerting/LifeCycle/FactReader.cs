using BsnCloud.Alerting.Rules;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Subjects;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>Gathers what the rules may know.</summary>
internal sealed class FactReader(StatusStore statuses, SubjectDirectory subjects, KeyDirectory keys)
{
    public async Task<Facts> ReadAsync(StoredAlerts stored, CancellationToken cancellation)
    {
        var alertsBySubject = stored.Unresolved.ToLookup(alert => alert.SubjectKey);
        var people = new List<PersonFacts>();
        var gatewayNames = new Dictionary<Guid, string>();
        foreach (var status in await statuses.ReadAllAsync(cancellation))
        {
            if (subjects.Find(status.SubjectKey) is not { } subject)
            {
                continue;
            }

            people.Add(new PersonFacts(subject, status, [.. alertsBySubject[subject.Key]]));
            if (keys.Find(status.GatewayId) is { } key)
            {
                gatewayNames[status.GatewayId] = key.Name;
            }
        }

        return new Facts(people, stored.Notices, gatewayNames);
    }
}
