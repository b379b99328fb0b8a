using System.Globalization;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.History;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.HistoryBenchmark;

/// <summary>
/// One simulated day, repeated for every subject and date. Rows are stored in the order of time, as the workers store them,
/// so that one subject's history lies scattered among everyone else's.
/// </summary>
/// <param name="today">The last midnight of UTC.</param>
internal sealed class SimulatedYear(Database database, string key, MeasuredTime today)
{
    public const int Subjects = 200;
    public const int Days = 365;

    /// <summary>A reader's key.</summary>
    public string Key => key;

    public static async Task<SimulatedYear> AdmitAsync(Database database, TimeProvider clock)
    {
        await using var db = database.Open();
        if (await db.Organizations.AnyAsync())
        {
            throw new InvalidOperationException("The benchmark needs an empty database.");
        }

        var organization = await db.EnsureOrganizationAsync("Benchmark", default);
        var now = clock.GetUtcNow();
        var (key, secret) = ApiKey.Issue(organization.Id, "Benchmark", Role.Reader, now);
        db.Add(key);
        db.AddRange(Enumerable.Range(0, Subjects).Select(number => new Subject
        {
            OrganizationId = organization.Id,
            Id = $"s{number}",
            Name = "Simulated",
            TimeZone = "Europe/Berlin",
            CreatedAt = now,
        }));
        await db.SaveChangesAsync();
        await new HistoryWriter(database).WriteAsync(TemplateDay.Make(), default);
        return new SimulatedYear(database, secret, MeasuredTime.From(now).FloorTo(TimeSpan.FromDays(1)));
    }

    public string Date(int daysAgo) => StartOfDay(daysAgo).ToDateTimeOffset().ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public async Task RecordAsync(int fromDaysAgo, int toDaysAgo)
    {
        await using var db = database.Open();
        db.Database.SetCommandTimeout(TimeSpan.FromMinutes(30));
        for (var daysAgo = fromDaysAgo; daysAgo >= toDaysAgo; daysAgo--)
        {
            await CopyTemplateAsync(db, StartOfDay(daysAgo));
        }

        await db.Database.ExecuteSqlRawAsync(database.IsPostgres ? "vacuum analyze" : "pragma wal_checkpoint(truncate)");
        var spans = await db.Spans.CountAsync(span => span.SubjectKey != TemplateDay.SubjectKey);
        var bytes = await database.SizeAsync(default);
        var engine = database.IsPostgres ? "PostgreSQL" : "SQLite";
        Console.WriteLine($"{engine}: {spans:N0} spans of {Subjects} subjects, {bytes / 1e9:0.0} GB");
    }

    private static async Task CopyTemplateAsync(BsnDb db, MeasuredTime day)
    {
        var dayMs = day.UnixMs;
        await db.Database.ExecuteSqlAsync(
            $"""
            insert into spans (subject_key, track, start_ms, end_ms, label, confidence)
            select s.key, t.track, t.start_ms + {dayMs}, t.end_ms + {dayMs}, t.label, t.confidence from spans t cross join subjects s
            where t.subject_key = {TemplateDay.SubjectKey} and t.start_ms < {TemplateDay.End.UnixMs} order by t.start_ms
            """);
        await db.Database.ExecuteSqlAsync(
            $"""
            insert into steps (subject_key, minute_ms, steps)
            select s.key, t.minute_ms + {dayMs}, t.steps from steps t cross join subjects s
            where t.subject_key = {TemplateDay.SubjectKey} and t.minute_ms < {TemplateDay.End.UnixMs} order by t.minute_ms
            """);
    }

    private MeasuredTime StartOfDay(int daysAgo) => today - TimeSpan.FromDays(daysAgo);
}
