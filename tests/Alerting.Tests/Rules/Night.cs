using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Tests.Rules;

/// <summary>Facts for the pure rules. It is always three in the morning, UTC.</summary>
internal static class Night
{
    public static readonly Guid Gateway = Guid.NewGuid();

    public static ReceivedTime Now { get; } = ReceivedTime.From(new DateTimeOffset(2026, 3, 1, 3, 0, 0, TimeSpan.Zero));

    public static MeasuredTime MinutesAgo(double minutes) => Now.AsMeasured() - TimeSpan.FromMinutes(minutes);

    /// <summary>Somebody who lies in bed with a working sensor on the chest.</summary>
    public static PersonFacts Person(MonitoringSettings? settings = null, int key = 1)
    {
        var subject = new Subject
        {
            Key = key,
            OrganizationId = Guid.Empty,
            Id = $"s{key}",
            Name = "Simulated",
            CreatedAt = MinutesAgo(10_000).ToDateTimeOffset(),
            Monitoring = settings ?? new MonitoringSettings(),
        };
        var status =
            new SubjectStatus(key, MinutesAgo(0), Posture.Supine, MinutesAgo(60), 1, Gateway, [Node("chest")], [], new CareFacts());
        return new PersonFacts(subject, status, []);
    }

    public static NodeStatus Node(string name) => new(name, MinutesAgo(0), Battery: 0.8);

    public static PersonFacts WithNodes(this PersonFacts person, params NodeStatus[] nodes) =>
        person with { Status = person.Status with { Nodes = nodes } };

    public static PersonFacts WithCare(this PersonFacts person, CareFacts care) =>
        person with { Status = person.Status with { Care = care } };

    public static PersonFacts SilentFor(this PersonFacts person, double minutes)
    {
        var nodes = person.Status.Nodes.Select(node => node with { MeasuredAt = MinutesAgo(minutes) });
        return person with { Status = person.Status with { MeasuredAt = MinutesAgo(minutes), Nodes = [.. nodes] } };
    }

    public static PersonFacts PausedUntil(this PersonFacts person, MeasuredTime end)
    {
        person.Subject.PausedUntil = end.ToDateTimeOffset();
        return person;
    }

    public static Alert Fall(double minutesAgo, double? raisedMinutesAgo = null)
    {
        var at = MinutesAgo(minutesAgo);
        var raisedAt = MinutesAgo(raisedMinutesAgo ?? minutesAgo).ToDateTimeOffset();
        return Alert.ForFall(Guid.Empty, 1, new Fall(at, at, 4, "forward", Posture.Walking, 1), raisedAt);
    }

    public static List<Condition> Conditions(params PersonFacts[] people) => Conditions(people, []);

    public static List<Condition> Conditions(PersonFacts[] people, Alert[] notices) =>
        AlertRules.Conditions(new Facts(people, notices, new Dictionary<Guid, string> { [Gateway] = "Hall" }), Now);
}
