using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Storage;
using BsnCloud.Storage.Training;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Training;

/// <param name="Kind"><c>train</c>, <c>self_calibrate</c> or <c>decode</c>.</param>
/// <param name="From">By default as early as the kind allows.</param>
/// <param name="To">By default now.</param>
/// <param name="Parameter">M for <c>multimodal-hmm</c>, the group for <c>threshold</c>, k for <c>wavelet</c>.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NewJob(string? Kind, DateTimeOffset? From = null, DateTimeOffset? To = null, int? Parameter = null);

/// <param name="State"><c>queued</c>, <c>running</c>, <c>done</c> or <c>failed</c>.</param>
internal sealed record JobView(
    Guid Id,
    string Kind,
    string Decoder,
    DateTimeOffset From,
    DateTimeOffset To,
    string State,
    string? Result,
    int? ModelVersion,
    DateTimeOffset CreatedAt)
{
    public static JobView Of(TrainingJob job) =>
        new(job.Id, job.Kind, job.Decoder, job.From, job.To, job.State, job.Result, job.ModelVersion, job.CreatedAt);
}

internal static class JobRoutes
{
    private const int MostWaiting = 5;

    private static readonly TimeSpan LongestTraining = TimeSpan.FromDays(7);

    /// <summary>Baum-Welch and forward-backward hold their whole range in memory.</summary>
    private static readonly TimeSpan LongestInMemory = TimeSpan.FromDays(1);

    public static void MapJobs(this RouteGroupBuilder subject)
    {
        subject.MapGet("/jobs", ListAsync).RequireAuthorization(Policies.Read).Named("ListJobs", "The subject's jobs, newest first");
        subject.MapPost("/jobs", AddAsync)
            .Named("StartJob", "Train or self-calibrate the subject's decoder, or decode a stored range offline");
    }

    private static async Task<Page<JobView>> ListAsync(
        string id, Caller caller, BsnDb db, [AsParameters] PageQuery page, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var jobs = db.Set<TrainingJob>().AsNoTracking().Where(job => job.SubjectKey == subject.Key);
        if (page.After<TimePosition>() is { } after)
        {
            jobs = jobs.Where(job => job.CreatedAt < after.At || (job.CreatedAt == after.At && job.Id < after.Id));
        }

        var newestFirst = jobs.OrderByDescending(job => job.CreatedAt).ThenByDescending(job => job.Id);
        var found = await page.ReadAsync(newestFirst, job => new TimePosition(job.CreatedAt, job.Id), cancellation);
        return found.Select(JobView.Of);
    }

    private static async Task<Accepted<JobView>> AddAsync(
        string id, NewJob request, Caller caller, BsnDb db, TimeProvider time, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var now = time.GetUtcNow();
        var kind = Field.OneOf(request.Kind, "kind", JobKind.Train, JobKind.SelfCalibrate, JobKind.Decode);
        var (from, to) = RangeOf(request, kind, now);

        var waiting = await db.Set<TrainingJob>()
            .CountAsync(job => job.SubjectKey == subject.Key && job.State == JobState.Queued, cancellation);
        if (waiting >= MostWaiting)
        {
            throw ProblemException.Conflict($"{MostWaiting} jobs are waiting for this subject already.");
        }

        var added = new TrainingJob
        {
            SubjectKey = subject.Key,
            Kind = kind,
            Decoder = subject.Decoder,
            From = from,
            To = to,
            Parameter = request.Parameter,
            CreatedAt = now,
        };
        db.Add(added);
        await db.SaveChangesAsync(cancellation);
        caller.Audit(detail: kind);
        return TypedResults.Accepted((string?)null, JobView.Of(added));
    }

    private static TimeRange RangeOf(NewJob request, string kind, DateTimeOffset now)
    {
        var longest = kind == JobKind.Train ? LongestTraining : LongestInMemory;
        var to = request.To < now ? request.To.Value : now;

        // No frame is older than 1970, and going back from the year 1 would overflow.
        var earliest = to > DateTimeOffset.UnixEpoch ? to - longest : to;
        var from = request.From ?? earliest;
        if (from >= to || to - from > longest)
        {
            throw new InputException($"'from' must be in the past, and before 'to' by at most {longest.TotalHours} hours.");
        }

        return new TimeRange(from, to);
    }
}
