using System.ComponentModel;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Subjects;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Subjects;

internal static class SubjectRoutes
{
    public static void MapSubjects(this RouteGroupBuilder api)
    {
        var subjects = api.MapGroup("/subjects").WithTags("Subjects");
        subjects.MapGet("", ListAsync).RequireAuthorization(Policies.Read)
            .Named("ListSubjects", "The people whom you may see, by id, with their live status");
        subjects.MapPost("", CreateAsync).Named("CreateSubject", "Admit a person; only 'id' is required");
        subjects.MapGet("/{id}", GetAsync).RequireAuthorization(Policies.Read).Named("GetSubject", "One person, with their live status");
        subjects.MapPatch("/{id}", ChangeAsync).RequireAuthorization(Policies.Care)
            .Named("ChangeSubject", "Change the fields that are sent")
            .WithDescription("A caregiver may change room, mounting, nodes and monitoring.");
        subjects.MapPost("/{id}/discharge", DischargeAsync).Named("DischargeSubject", "End monitoring and keep the history");
        subjects.MapPost("/{id}/readmit", ReadmitAsync).Named("ReadmitSubject", "Monitor a discharged person again");

        var care = subjects.MapGroup("/{id}").RequireAuthorization(Policies.Care);
        care.MapPause();
        care.MapNodes();
        care.MapCalibration();
        care.MapPhone();
    }

    private static async Task<Page<SubjectView>> ListAsync(
        Caller caller,
        StatusStore store,
        TimeProvider time,
        [AsParameters] PageQuery page,
        Guid? ward,
        [Description("Any part of the name, id or room.")] string? search,
        [Description("admitted (the default), discharged or all.")] string? status,
        CancellationToken cancellation)
    {
        var subjects = Field.OneOf(status ?? "admitted", "status", "admitted", "discharged", "all") switch
        {
            "admitted" => caller.Subjects.Where(subject => subject.DischargedAt == null),
            "discharged" => caller.Subjects.Where(subject => subject.DischargedAt != null),
            _ => caller.Subjects,
        };
        if (ward is not null)
        {
            await caller.FindWardAsync(ward.Value, cancellation);
            subjects = subjects.Where(subject => subject.WardId == ward);
        }

        subjects = subjects.WhereContains(search, subject => subject.Name + "\n" + subject.Id + "\n" + (subject.Room ?? ""));
        var found = await page.ReadByAsync(subjects, nameof(Subject.Id), subject => subject.Id, cancellation);
        var stored = await store.ReadAsync([.. found.Items.Select(subject => subject.Key)], cancellation);
        var statuses = stored.ToDictionary(live => live.SubjectKey);
        var now = time.GetUtcNow();
        return found.Select(subject => SubjectView.Of(subject, statuses.GetValueOrDefault(subject.Key), now));
    }

    private static async Task<Created<SubjectView>> CreateAsync(
        SubjectPatch request, Caller caller, BsnDb db, SubjectEditor editor, CancellationToken cancellation)
    {
        var id = SubjectFields.IdOf(request.Id);
        caller.Audit(subject: id);
        var subject = new Subject { OrganizationId = caller.OrganizationId, Id = id, Name = id, CreatedAt = editor.Now };
        await ApplyAsync(request, subject, caller, cancellation);
        db.Subjects.Add(subject);
        var view = await editor.SaveAsync(subject, cancellation);
        return TypedResults.Created($"/api/v1/subjects/{Uri.EscapeDataString(id)}", view);
    }

    private static async Task<SubjectView> GetAsync(string id, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        return await editor.ViewAsync(subject, cancellation);
    }

    private static async Task<SubjectView> ChangeAsync(
        string id, SubjectPatch patch, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        if (!caller.IsAdmin && patch.NeedsAdmin(subject))
        {
            throw ProblemException.Forbidden(
                "Only an administrator may change a subject's id, name, time zone, ward, identifiers or decoder.");
        }

        await ApplyAsync(patch, subject, caller, cancellation);
        caller.Audit(detail: subject.Id == id ? $"{patch}" : $"{patch}; the id is now {subject.Id}");
        return await editor.SaveAsync(subject, cancellation);
    }

    private static async Task<SubjectView> DischargeAsync(string id, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        subject.DischargedAt ??= editor.Now;
        subject.EndPause(editor.Now);
        await editor.RevokePhoneKeysAsync(subject, cancellation);
        return await editor.SaveAsync(subject, cancellation);
    }

    private static async Task<SubjectView> ReadmitAsync(string id, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        if (subject.DischargedAt is { } dischargedAt)
        {
            // The time away counts as a pause that ends now, so that the rules' clocks start afresh.
            subject.DischargedAt = null;
            subject.PausedAt = dischargedAt;
            subject.PausedUntil = editor.Now;
            subject.PauseReason = null;
        }

        return await editor.SaveAsync(subject, cancellation);
    }

    private static async Task ApplyAsync(SubjectPatch patch, Subject subject, Caller caller, CancellationToken cancellation)
    {
        if (patch.Ward is { } ward && !await caller.Wards.AnyAsync(known => known.Id == ward, cancellation))
        {
            throw new InputException("'ward' is not the id of one of your wards.");
        }

        patch.ApplyTo(subject);
    }
}
