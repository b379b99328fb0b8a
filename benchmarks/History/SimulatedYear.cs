using System.Globalization;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.History;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.HistoryBenchmark;

/// <summary>
/// One simulated day, repeated for every subject and date. Rows are stored in the order of time, as the workers store them,
/// so that one subject's history lies scattered among everyone else's.
/// </summary>
internal sealed class SimulatedYear(Database database, string key)
{
    public const int Subjects = 200;
    public const int Days = 365;

    private const long DayMs = HistoryRevision.DayLengthMs;
    private const int Template = 0;

    private static readonly DateTimeOffset Today = new(DateTime.UtcNow.Date, TimeSpan.Zero);

    /// <summary>A reader's key.</summary>
    public string Key => key;

    public static string Date(int daysAgo) => Today.AddDays(-daysAgo).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static async Task<SimulatedYear> AdmitAsync(Database database)
    {
        await using var db = database.Open();
        if (await db.Organizations.AnyAsync())
        {
            throw new InvalidOperationException("The benchmark needs an empty database.");
        }

        var (organization, now) = (await db.EnsureOrganizationAsync("Benchmark", default), DateTimeOffset.UtcNow);
        var (key, secret) = ApiKey.Issue(organization.Id, "Benchmark", Role.Reader, now);
        db.Add(key);
        db.AddRange(Enumerable.Range(0, Subjects).Select(i =>
            new Subject
            {
                OrganizationId = organization.Id,
                Id = $"s{i}",
                Name = "Simulated",
                TimeZone = "Europe/Berlin",
                CreatedAt = now,
            }));
        await db.SaveChangesAsync();
        await new HistoryWriter(database).WriteAsync(OneDay(), default);
        return new SimulatedYear(database, secret);
    }

    public async Task RecordAsync(int fromDaysAgo, int toDaysAgo)
    {
        await using var db = database.Open();
        db.Database.SetCommandTimeout(TimeSpan.FromMinutes(30));
        for (var daysAgo = fromDaysAgo; daysAgo >= toDaysAgo; daysAgo--)
        {
            var dayMs = Today.AddDays(-daysAgo).ToUnixTimeMilliseconds();
            await db.Database.ExecuteSqlAsync(
                $"""
                insert into spans (subject_key, track, start_ms, end_ms, label, confidence)
                select s.key, t.track, t.start_ms + {dayMs}, t.end_ms + {dayMs}, t.label, t.confidence from spans t cross join subjects s
                where t.subject_key = {Template} and t.start_ms < {DayMs} order by t.start_ms
                """);
            await db.Database.ExecuteSqlAsync(
                $"""
                insert into steps (subject_key, minute_ms, steps)
                select s.key, t.minute_ms + {dayMs}, t.steps from steps t cross join subjects s
                where t.subject_key = {Template} and t.minute_ms < {DayMs} order by t.minute_ms
                """);
        }

        await db.Database.ExecuteSqlRawAsync(database.IsPostgres ? "vacuum analyze" : "pragma wal_checkpoint(truncate)");
        var (spans, bytes) = (await db.Spans.CountAsync(span => span.SubjectKey != Template), await database.SizeAsync(default));
        Console.WriteLine(
            $"{(database.IsPostgres ? "PostgreSQL" : "SQLite")}: {spans:N0} spans of {Subjects} subjects, {bytes / 1e9:0.0} GB");
    }

    /// <summary>Eight hours in bed, then sitting, standing and walking in turn, on the first day of 1970.</summary>
    private static HistoryBatch OneDay()
    {
        (string Posture, int Seconds)[] night = [(Posture.Supine, 3000), (Posture.LyingLeft, 2400), (Posture.LyingRight, 2400)];
        (string Posture, int Seconds)[] day =
            [(Posture.Sitting, 660), (Posture.Standing, 40), (Posture.Walking, 60), (Posture.Standing, 60)];
        var (batch, random) = (new HistoryBatch(), new Random(1));
        for (var (startMs, i) = (0L, 0); startMs < DayMs; i++)
        {
            var (posture, seconds) = startMs < DayMs / 3 ? night[i % night.Length] : day[i % day.Length];
            var endMs = Math.Min(DayMs, startMs + (random.Next(seconds / 2, seconds * 3 / 2) * 1000L));
            batch.Append(Template, Track.Posture, new LabelledSpan(startMs, endMs, posture, 0.9f));
            if (posture == Posture.Walking)
            {
                batch.CountSteps(Template, StepRow.MinuteOf(startMs), (int)((endMs - startMs) / 600));
            }

            startMs = endMs;
        }

        return batch;
    }
}
