using BsnCloud.Api.Access;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Audit;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Audit;

/// <summary>What a request has said about itself for its audit entry.</summary>
internal sealed class AuditNote
{
    private const int LongestText = 500;

    // Other parameters may hold a patient's name or a secret.
    private static readonly string[] KeptParameters =
        ["from", "to", "date", "subject", "patient", "ward", "state", "kind", "actor", "action"];

    private (Guid OrganizationId, string Actor)? signingIn;
    private string? subject;
    private string? detail;
    private bool taken;

    public static AuditNote Of(HttpContext context)
    {
        if (context.Features.Get<AuditNote>() is not { } note)
        {
            context.Features.Set(note = new AuditNote());
        }

        return note;
    }

    /// <summary>Names the actor of a request that carries no credential yet.</summary>
    public AuditNote By(User user)
    {
        signingIn = (user.OrganizationId, user.Email!);
        return this;
    }

    public void Add(string? subject = null, string? detail = null) =>
        (this.subject, this.detail) = (subject ?? this.subject, detail ?? this.detail);

    /// <summary>The entry, once. Null for a request that belongs to no organization.</summary>
    public AuditEntry? Take(HttpContext context, string action, DateTimeOffset now)
    {
        var who = context.User.Grant() is { } grant ? (grant.OrganizationId, grant.Actor) : signingIn;
        if (taken || who is not var (organization, actor))
        {
            return null;
        }

        taken = true;
        var request = context.Request;
        var query =
            QueryString.Create(request.Query.Where(parameter => KeptParameters.Contains(parameter.Key, StringComparer.OrdinalIgnoreCase)));
        var asked = Shorten($"{request.Method} {request.Path.ToUriComponent()}{query}");
        return new AuditEntry
        {
            OrganizationId = organization,
            At = now,
            Actor = Shorten(actor),
            Action = action,
            Subject = subject is null ? null : Shorten(subject),
            Detail = detail is null ? asked : $"{asked} ({Shorten(detail)})",
            Status = context.Response.StatusCode,
            Address = context.Connection.RemoteIpAddress?.ToString(),
        };
    }

    /// <summary>Also makes the text storable: one entry that the database refuses would hold up all those behind it.</summary>
    private static string Shorten(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !System.Text.Rune.IsControl(rune)).Take(LongestText));
}
