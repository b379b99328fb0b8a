using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Subjects;

/// <summary>A sweep for an erased subject's rows that is still to be made.</summary>
internal sealed record Erasure(int SubjectKey, DateTimeOffset DueAt);

/// <summary>
/// Erases a subject: at once, and again later, because a frame, a worker or a job may have been about to write, and because
/// the process may die halfway.
/// </summary>
public sealed class SubjectEraser(Database database, FrameJournal journal)
{
    private const long StepMs = 30 * 86_400_000L;

    private static readonly TimeSpan[] SweepsAfter = [TimeSpan.FromSeconds(5), TimeSpan.FromMinutes(1), TimeSpan.FromHours(1)];
    private static readonly (string Table, string Time)[] Series = [("spans", "start_ms"), ("steps", "minute_ms")];

    // An alert takes its signal and its webhook deliveries with it.
    private static readonly string[] Tables =
    [
        "alerts", "alert_covers", "history_revisions", "stored_days",
        "training_jobs", "posture_labels", "subject_models", "statuses", "checkpoints",
    ];

    /// <summary>
    /// Blanks the subject, which <paramref name="db"/> tracks. From this commit on, nothing of theirs is shown or accepted.
    /// </summary>
    public async Task BeginAsync(BsnDb db, Subject subject, CancellationToken cancellation)
    {
        var now = database.Clock.GetUtcNow();
        Blank(db, subject, now);

        // Revoked now and deleted by a sweep: other processes learn of a change, but not of a deletion.
        foreach (var key in await db.Keys.Where(key => key.SubjectKey == subject.Key).ToListAsync(cancellation))
        {
            key.Name = "Phone of an erased subject";
            key.RevokedAt = now;
            key.LastRejection = null;
            key.Health = null;
        }

        db.AddRange(SweepsAfter.Select(wait => new Erasure(subject.Key, now + wait)));
        await db.SaveChangesAsync(cancellation);
    }

    /// <summary>Deletes every row of the subject, in steps short enough not to hold up ingest.</summary>
    public async Task PurgeAsync(int subjectKey, CancellationToken cancellation)
    {
        foreach (var table in Tables)
        {
            await ExecuteAsync($"delete from {table} where subject_key = @subject");
        }

        foreach (var (table, time) in Series)
        {
            var oldest = $"select min({time}) from {table} where subject_key = @subject";
            while (await ExecuteAsync($"delete from {table} where subject_key = @subject and {time} < ({oldest}) + {StepMs}") > 0)
            {
                // A month at a time.
            }
        }

        await journal.EraseAsync(subjectKey, cancellation);

        Task<int> ExecuteAsync(string sql) =>
            database.WriteAsync(session => session.ExecuteAsync(sql, null, ("subject", subjectKey)), cancellation);
    }

    /// <summary>Makes the sweeps that are due. Any number of processes may.</summary>
    public async Task SweepAsync(CancellationToken cancellation)
    {
        var now = database.Clock.GetUtcNow();
        await using var db = database.Open();
        var due = db.Set<Erasure>().Where(erasure => erasure.DueAt <= now);
        foreach (var subjectKey in await due.Select(erasure => erasure.SubjectKey).Distinct().ToListAsync(cancellation))
        {
            var subject = await db.Subjects.IgnoreQueryFilters().SingleAsync(erased => erased.Key == subjectKey, cancellation);
            Blank(db, subject, subject.ErasedAt ?? now);
            await db.SaveChangesAsync(cancellation);
            await PurgeAsync(subjectKey, cancellation);
            await db.Keys.Where(key => key.SubjectKey == subjectKey).ExecuteDeleteAsync(cancellation);
            await due.Where(erasure => erasure.SubjectKey == subjectKey).ExecuteDeleteAsync(cancellation);
        }
    }

    private static void Blank(BsnDb db, Subject subject, DateTimeOffset at)
    {
        var blank = new Subject
        {
            Key = subject.Key,
            OrganizationId = subject.OrganizationId,
            Id = $"erased/{subject.Key}", // No caller's id holds a slash.
            Name = "",
            CreatedAt = at,
            UpdatedAt = subject.UpdatedAt,
            DischargedAt = at,
            ErasedAt = at,
        };
        db.Entry(subject).CurrentValues.SetValues(blank);
    }
}

internal sealed class ErasureMapping : IEntityTypeConfiguration<Erasure>
{
    public void Configure(EntityTypeBuilder<Erasure> builder) =>
        builder.ToTable("erasures").HasKey(erasure => new { erasure.SubjectKey, erasure.DueAt });
}
