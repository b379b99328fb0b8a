using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Storage;
using BsnCloud.Storage.Training;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Training;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NewLabel(DateTimeOffset? Start, DateTimeOffset? End, string? Posture);

internal sealed record LabelView(Guid Id, DateTimeOffset Start, DateTimeOffset End, string Posture, string By)
{
    public static LabelView Of(PostureLabel label) => new(label.Id, label.Start, label.End, label.Posture, label.By);
}

internal static class LabelRoutes
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(24);

    public static void MapLabels(this RouteGroupBuilder subject)
    {
        subject.MapGet("/labels", ListAsync).RequireAuthorization(Policies.Read)
            .Named("ListLabels", "What people have said the subject was doing, oldest first");
        subject.MapPost("/labels", AddAsync).RequireAuthorization(Policies.Care)
            .Named("AddLabel", "Say what the subject was doing from one moment to another");
        subject.MapDelete("/labels/{labelId:guid}", DeleteAsync).RequireAuthorization(Policies.Care)
            .Named("DeleteLabel", "Take a label back");
    }

    private static async Task<Page<LabelView>> ListAsync(
        string id, Caller caller, BsnDb db, [AsParameters] RangeQuery range, [AsParameters] PageQuery page, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var (from, to) = range.Open();
        var labels = Overlapping(db, subject.Key, from, to);
        if (page.After<TimePosition>() is { } after)
        {
            labels = labels.Where(label => label.Start > after.At);
        }

        var oldestFirst = labels.OrderBy(label => label.Start);
        var found = await page.ReadAsync(oldestFirst, label => new TimePosition(label.Start, label.Id), cancellation);
        return found.Select(LabelView.Of);
    }

    private static async Task<Created<LabelView>> AddAsync(
        string id, NewLabel request, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        if (request is not { Start: { } start, End: { } end } || end <= start || end - start > Longest)
        {
            throw new InputException("A label needs a 'start', and an 'end' that is after it by at most 24 hours.");
        }

        var label = new PostureLabel(Guid.CreateVersion7(), subject.Key, start, end, request.Posture ?? "", caller.Name);
        if (!Posture.IsLabel(label.Posture))
        {
            throw new InputException($"'posture' must be a posture, or a name of your own of {Posture.LabelRule}.");
        }

        if (await Overlapping(db, subject.Key, start, end).AnyAsync(cancellation))
        {
            throw ProblemException.Conflict("Some of this time has a label already. Delete that one first.");
        }

        db.Add(label);
        await db.SaveChangesAsync(cancellation);
        return TypedResults.Created((string?)null, LabelView.Of(label));
    }

    private static async Task<NoContent> DeleteAsync(string id, Guid labelId, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var label = await db.Set<PostureLabel>()
            .FirstOrDefaultAsync(label => label.Id == labelId && label.SubjectKey == subject.Key, cancellation);
        if (label is null)
        {
            throw ProblemException.NotFound("label");
        }

        db.Remove(label);
        await db.SaveChangesAsync(cancellation);
        return TypedResults.NoContent();
    }

    private static IQueryable<PostureLabel> Overlapping(BsnDb db, int subjectKey, DateTimeOffset from, DateTimeOffset to) =>
        db.Set<PostureLabel>().AsNoTracking().Where(label => label.SubjectKey == subjectKey && label.End > from && label.Start < to);
}
