using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Subjects;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PauseRequest(double? Minutes, string? Reason = null);

internal static class PauseRoutes
{
    private const int LongestMinutes = 3 * 24 * 60;

    public static void MapPause(this RouteGroupBuilder subject)
    {
        subject.MapPost("/pause", PauseAsync).Named("PauseMonitoring", "Hold back every alert but a fall for a stated time");
        subject.MapDelete("/pause", ResumeAsync).Named("ResumeMonitoring", "End a pause now");
    }

    /// <summary>The pause stays on record, because the alert rules count from its end.</summary>
    public static void EndPause(this Subject subject, DateTimeOffset now)
    {
        if (subject.PausedUntil > now)
        {
            subject.PausedUntil = now;
        }
    }

    private static async Task<SubjectView> PauseAsync(
        string id, PauseRequest request, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        SubjectEditor.RequireAdmitted(subject);
        var minutes = Field.Between(request.Minutes, "minutes", 1, LongestMinutes);
        subject.PauseReason = Field.OptionalText(request.Reason, "reason");

        var now = editor.Now;
        var isPausedAlready = subject.PausedUntil > now;
        if (!isPausedAlready)
        {
            subject.PausedAt = now;
        }

        subject.PausedUntil = now.AddMinutes(minutes);
        caller.Audit(detail: $"until {Instant.Format(subject.PausedUntil.Value)}");
        return await editor.SaveAsync(subject, cancellation);
    }

    private static async Task<SubjectView> ResumeAsync(string id, Caller caller, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        subject.EndPause(editor.Now);
        return await editor.SaveAsync(subject, cancellation);
    }
}
