using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.History;

namespace BsnCloud.Simulation.Demo;

public sealed record DemoHome(Guid OrganizationId, string GatewayKey);

/// <summary>What the demo's store holds before its first frame.</summary>
public sealed class DemoRecords(BsnDb db, HistoryWriter history, TimeProvider clock)
{
    /// <summary>The name of the person who dealt with the past alerts.</summary>
    public const string Administrator = "Demo administrator";

    /// <summary>A week to show, and the four before it to compare it with.</summary>
    private const int HistoryDays = 42;
    private const int RoomsAFloor = 6;

    /// <summary>Past falls lie this far apart for each step in the residents' numbers, and so at all times of the day.</summary>
    private const double HoursBetweenPastFalls = 13.3;

    /// <summary>One past fall was a false alarm, so that the statistics show both outcomes.</summary>
    private const int SubjectKeyOfFalseAlarm = 7;

    /// <summary>Made-up history ends before the first simulated frame.</summary>
    private static readonly TimeSpan HistoryEndsAgo = DemoWard.HeadStart + TimeSpan.FromSeconds(5);

    public async Task<DemoHome> CreateAsync(DemoWard ward, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var home = await db.EnsureOrganizationAsync("Simulated care home", cancellation);
        Ward[] floors =
        [
            new() { OrganizationId = home.Id, Name = "Ground floor" },
            new() { OrganizationId = home.Id, Name = "First floor" },
        ];
        var subjects = ward.Residents.Select(resident => SubjectOf(resident, floors, now.AddDays(-HistoryDays))).ToList();
        var (key, secret) = ApiKey.Issue(home.Id, "Simulated gateway", Role.Gateway, now);
        db.AddRange([.. floors, .. subjects, key]);
        await db.SaveChangesAsync(cancellation);

        foreach (var (subject, resident) in subjects.Zip(ward.Residents))
        {
            await AddPastAsync(subject, resident, now, cancellation);
        }

        await db.SaveChangesAsync(cancellation);
        return new DemoHome(home.Id, secret);
    }

    /// <summary>Short waits, so that a visitor sees each alert. Those in bed are watched all day.</summary>
    private static MonitoringSettings MonitoringOf(Resident resident) => new()
    {
        NoDataSeconds = 20,
        LongLieMinutes = 1,
        BedExit = resident.IsInBed ? new DailyHours(default, default) : null,
        TurnEveryMinutes = resident.IsInBed ? 120 : null,
    };

    private static string IanaNameOf(TimeZoneInfo zone)
    {
        var name = zone.Id;
        if (!zone.HasIanaId && TimeZoneInfo.TryConvertWindowsIdToIanaId(zone.Id, out var iana))
        {
            name = iana;
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out _) ? name : "UTC";
    }

    private static Alert PastFall(Subject subject, DateTimeOffset at)
    {
        var fall = new Fall(MeasuredTime.From(at), DecidedAt: MeasuredTime.Zero, ImpactG: 3.4, "backward", Posture.Standing, Confidence: 1);
        var responseSeconds = 15 + (4 * subject.Key);
        var outcome = subject.Key == SubjectKeyOfFalseAlarm ? AlertOutcome.FalseAlarm : AlertOutcome.Confirmed;

        var alert = Alert.ForFall(subject.OrganizationId, subject.Key, fall, at.AddSeconds(3));
        alert.GotUpAt = at.AddMinutes(3);
        alert.Acknowledge(Administrator, at.AddSeconds(responseSeconds));
        alert.Resolve(Administrator, outcome, "Simulated.", at.AddMinutes(9));
        return alert;
    }

    private Subject SubjectOf(Resident resident, Ward[] floors, DateTimeOffset admittedAt)
    {
        var (floor, door) = Math.DivRem(resident.Number - 1, RoomsAFloor);
        return new Subject
        {
            OrganizationId = floors[floor].OrganizationId,
            Id = resident.Id,
            Name = resident.Name,
            TimeZone = IanaNameOf(clock.LocalTimeZone),
            WardId = floors[floor].Id,
            Room = FormattableString.Invariant($"{floor}.{door + 1:00}"),
            CreatedAt = admittedAt,
            Monitoring = MonitoringOf(resident),
        };
    }

    private async Task AddPastAsync(Subject subject, Resident resident, DateTimeOffset now, CancellationToken cancellation)
    {
        var stay = new MeasuredRange(MeasuredTime.From(subject.CreatedAt), MeasuredTime.From(now - HistoryEndsAgo));
        var days = new MadeUpHistory(subject.Key, isFrail: resident.IsInBed, stay, clock.LocalTimeZone, new Random(resident.Number));
        await history.WriteAsync(days.Make(), cancellation);

        var hasFallen = resident.Number % 3 == 1;
        if (hasFallen)
        {
            db.Add(PastFall(subject, now.AddHours(-HoursBetweenPastFalls * resident.Number)));
        }
    }
}
