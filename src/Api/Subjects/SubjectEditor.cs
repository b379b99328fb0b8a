using BsnCloud.Api.Http;
using BsnCloud.Api.Live;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Subjects;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Subjects;

/// <summary>What every route that shows or changes a subject ends with.</summary>
internal sealed class SubjectEditor(BsnDb db, StatusStore statuses, Changes changes, TimeProvider time)
{
    public DateTimeOffset Now => time.GetUtcNow();

    public static void RequireAdmitted(Subject subject)
    {
        if (subject.DischargedAt is not null)
        {
            throw ProblemException.Conflict("The subject is discharged. Readmit them first.");
        }
    }

    public async Task<SubjectView> ViewAsync(Subject subject, CancellationToken cancellation)
    {
        var status = await statuses.ReadAsync(subject.Key, cancellation);
        return SubjectView.Of(subject, status, Now);
    }

    public async Task<SubjectView> SaveAsync(Subject subject, CancellationToken cancellation)
    {
        await db.SaveOrConflictAsync($"A subject with the id '{subject.Id}' exists already, perhaps among the discharged.", cancellation);
        changes.OfSubject(subject);
        return await ViewAsync(subject, cancellation);
    }

    /// <summary>Takes effect with the next save.</summary>
    public async Task RevokePhoneKeysAsync(Subject subject, CancellationToken cancellation)
    {
        var keys = await db.Keys.Where(key => key.SubjectKey == subject.Key && key.RevokedAt == null).ToListAsync(cancellation);
        foreach (var key in keys)
        {
            key.RevokedAt = Now;
        }
    }
}
