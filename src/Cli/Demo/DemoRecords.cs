using BsnCloud.Api.Users;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.History;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Cli.Demo;

/// <summary>What the demo's store holds before its first frame.</summary>
internal static class DemoRecords
{
    /// <summary>A week to show, and the four before it to compare it with.</summary>
    private const int HistoryDays = 42;
    private const string Administrator = "Demo administrator";

    /// <returns>The gateway's key.</returns>
    public static async Task<string> CreateAsync(
        IServiceProvider services, IReadOnlyList<Resident> residents, string email, string password, CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        var (db, now) = (scope.ServiceProvider.GetRequiredService<BsnDb>(), DateTimeOffset.UtcNow);
        var home = (await db.EnsureOrganizationAsync("Simulated care home", cancellation)).Id;
        await scope.ServiceProvider.GetRequiredService<Accounts>()
            .CreateAsync(home, new NewUser(Administrator, email, Role.Admin, password), cancellation);
        Ward[] wards = [new() { OrganizationId = home, Name = "Ground floor" }, new() { OrganizationId = home, Name = "First floor" }];
        var zone = TimeZoneInfo.Local.HasIanaId || !TimeZoneInfo.TryConvertWindowsIdToIanaId(TimeZoneInfo.Local.Id, out var iana)
            ? TimeZoneInfo.Local.Id
            : iana;
        var subjects = residents.Select(resident => new Subject
        {
            OrganizationId = home,
            Id = resident.Id,
            Name = resident.Name,
            TimeZone = TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _) ? zone : "UTC",
            WardId = wards[(resident.Number - 1) / 6].Id,
            Room = FormattableString.Invariant($"{(resident.Number - 1) / 6}.{((resident.Number - 1) % 6) + 1:00}"),
            CreatedAt = now.AddDays(-HistoryDays),
            Monitoring = new MonitoringSettings
            {
                NoDataSeconds = 20,
                LongLieMinutes = 1,
                BedExit = resident.IsInBed ? new DailyHours(default, default) : null,
                TurnEveryMinutes = resident.IsInBed ? 120 : null,
            },
        }).ToList();
        var (key, secret) = ApiKey.Issue(home, "Simulated gateway", Role.Gateway, now);
        db.AddRange([.. wards, .. subjects, key]);
        await db.SaveChangesAsync(cancellation);

        foreach (var (subject, resident) in subjects.Zip(residents))
        {
            var history = new MadeUpHistory(subject.Key, resident.IsInBed, new Random(resident.Number));
            await services.GetRequiredService<HistoryWriter>()
                .WriteAsync(history.Between(subject.CreatedAt, now.AddSeconds(-50)), cancellation);
            db.AddRange(resident.Number % 3 == 1 ? [PastFall(subject, now.AddHours(-13.3 * resident.Number))] : Array.Empty<Alert>());
        }

        await db.SaveChangesAsync(cancellation);
        return secret;
    }

    private static Alert PastFall(Subject subject, DateTimeOffset at)
    {
        var alert = Alert.ForFall(subject.OrganizationId, subject.Key,
            new Fall(at.ToUnixTimeMilliseconds(), 0, 3.4, "backward", Posture.Standing, 1), at.AddSeconds(3));
        alert.GotUpAt = at.AddMinutes(3);
        alert.Acknowledge(Administrator, at.AddSeconds(15 + (4 * subject.Key)));
        alert.Resolve(Administrator, subject.Key == 7 ? AlertOutcome.FalseAlarm : AlertOutcome.Confirmed, "Simulated.", at.AddMinutes(9));
        return alert;
    }
}
