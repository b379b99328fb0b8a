using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Subjects;

/// <param name="Placement"><c>waist</c> (the default) or <c>thigh</c>.</param>
/// <param name="Hours">How long the key lasts: 12 by default, at most a week.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PhoneRequest(string? Placement = null, double? Hours = null);

/// <param name="Key">Shown this once. It can send frames for this subject, and do nothing else.</param>
/// <param name="Node">The node to name in the frames. It is mapped to the placement, with the mounting <c>auto</c>.</param>
internal sealed record PhoneView(Guid Id, string Key, string Subject, string Node, string Placement, DateTimeOffset ExpiresAt);

internal static class PhoneRoutes
{
    private const string Node = "phone";
    private const double ShortestHours = 0.1;
    private const double UsualHours = 12;
    private const double LongestHours = 7 * 24;

    public static void MapPhone(this RouteGroupBuilder subject)
    {
        subject.MapPost("/phone", IssueAsync).Named("CreatePhoneKey", "Let a phone be this person's sensor for some hours");
        subject.MapDelete("/phone", RevokeAsync).Named("RevokePhoneKeys", "Revoke the keys of this person's phones");
    }

    private static async Task<Created<PhoneView>> IssueAsync(
        string id, PhoneRequest? request, Caller caller, BsnDb db, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        SubjectEditor.RequireAdmitted(subject);
        var placement = Field.OneOf(request?.Placement ?? "waist", "placement", "waist", "thigh");
        var hours = Field.Between(request?.Hours ?? UsualHours, "hours", ShortestHours, LongestHours);
        var expiresAt = editor.Now.AddHours(hours);

        var (key, secret) = ApiKey.Issue(subject.OrganizationId, $"Phone of {subject.Id}", Role.Gateway, editor.Now);
        key.SubjectKey = subject.Key;
        key.ExpiresAt = expiresAt;
        db.Keys.Add(key);
        PlacePhone(subject, placement);

        await editor.SaveAsync(subject, cancellation);
        caller.Audit(detail: key.Prefix);
        return TypedResults.Created((string?)null, new PhoneView(key.Id, secret, subject.Id, Node, placement, expiresAt));
    }

    /// <summary>A phone that stays where it was keeps its mounting, which may have been calibrated.</summary>
    private static void PlacePhone(Subject subject, string placement)
    {
        var isThereAlready = subject.Nodes.Any(setup => setup.Node == Node && setup.Placement == placement);
        if (!isThereAlready)
        {
            var others = subject.Nodes.Where(setup => setup.Node != Node);
            subject.Nodes = [.. others, new NodeSetup(Node, placement, "auto")];
        }
    }

    private static async Task<NoContent> RevokeAsync(string id, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        await editor.RevokePhoneKeysAsync(subject, cancellation);
        await editor.SaveAsync(subject, cancellation);
        return TypedResults.NoContent();
    }
}
