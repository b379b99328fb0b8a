using BsnCloud.Domain.Access;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;

namespace BsnCloud.Night.Tests.Ward;

/// <summary>Eight people on two gateways. They share two partitions, so that one person's trouble could reach another.</summary>
internal sealed record SimulatedWard(IReadOnlyList<Resident> Residents, IReadOnlyList<SimulatedGateway> Gateways)
{
    private const int PeopleAGateway = 4;

    private static readonly string[][] Outfits = [["chest", "thigh"], ["waist", "thigh"], ["waist"], ["chest", "thigh", "ankle"]];

    public static SimulatedWard Admit(Database database, DateTimeOffset now, Chance chance)
    {
        using var db = database.Open();
        var home = new Organization { Name = "Simulated home" };
        db.Add(home);
        List<SimulatedGateway> gateways = [NewGateway(home, "east", 1, now), NewGateway(home, "west", 2, now)];
        var residents = new List<Resident>();
        for (var i = 0; i < gateways.Count * PeopleAGateway; i++)
        {
            var outfit = Outfits[i % Outfits.Length];
            residents.Add(new Resident(NewSubject(home, i, now, chance), outfit, gateways[i / PeopleAGateway], chance.Fork()));
        }

        db.AddRange([.. gateways.Select(gateway => gateway.Key), .. residents.Select(resident => resident.Subject)]);
        db.SaveChangesAsync().GetAwaiter().GetResult();
        return new SimulatedWard(residents, gateways);
    }

    public SimulatedGateway OtherThan(SimulatedGateway gateway) => Gateways.First(other => other != gateway);

    public List<Resident> On(SimulatedGateway gateway) => [.. Residents.Where(resident => resident.Gateway == gateway)];

    private static Subject NewSubject(Organization home, int index, DateTimeOffset now, Chance chance) => new()
    {
        Key = ((index + 1) * Partitions.Count) + (index % 2),
        OrganizationId = home.Id,
        Id = $"bed-{index + 1}",
        Name = $"Resident {index + 1}",
        CreatedAt = now,
        Monitoring = new MonitoringSettings { NoDataSeconds = chance.Pick(45, 60, 60), BedExit = new DailyHours(default, default) },
    };

    /// <summary>Its id is fixed, because the ids of alerts derive from it.</summary>
    private static SimulatedGateway NewGateway(Organization home, string name, int number, DateTimeOffset now) => new(new ApiKey
    {
        Id = new Guid(number, 0, 0, new byte[8]),
        OrganizationId = home.Id,
        Name = name,
        Role = Role.Gateway,
        Hash = ApiKey.HashOf(name),
        Prefix = name,
        CreatedAt = now,
    });
}
