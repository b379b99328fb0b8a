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

    private Actor? signingIn;
    private string? subject;
    private string? detail;
    private bool taken;

    public static AuditNote Of(HttpContext context)
    {
        var note = context.Features.Get<AuditNote>();
        if (note is null)
        {
            note = new AuditNote();
            context.Features.Set(note);
        }

        return note;
    }

    /// <summary>Names the actor of a request that carries no credential yet.</summary>
    public AuditNote By(User user)
    {
        signingIn = new Actor(user.OrganizationId, user.RequireEmail());
        return this;
    }

    public void Add(string? subject = null, string? detail = null)
    {
        if (subject is not null)
        {
            this.subject = subject;
        }

        if (detail is not null)
        {
            this.detail = detail;
        }
    }

    /// <summary>The entry, once. Null for a request that belongs to no organization.</summary>
    public AuditEntry? Take(HttpContext context, string action, DateTimeOffset now)
    {
        var actor = context.User.Grant() is { } grant ? new Actor(grant.OrganizationId, grant.Actor) : signingIn;
        if (taken || actor is null)
        {
            return null;
        }

        taken = true;
        var asked = Storable(Describe(context.Request));
        return new AuditEntry
        {
            OrganizationId = actor.OrganizationId,
            At = now,
            Actor = Storable(actor.Name),
            Action = action,
            Subject = subject is null ? null : Storable(subject),
            Detail = detail is null ? asked : $"{asked} ({Storable(detail)})",
            Status = context.Response.StatusCode,
            Address = context.Connection.RemoteIpAddress?.ToString(),
        };
    }

    private static string Describe(HttpRequest request)
    {
        var kept = request.Query.Where(parameter => KeptParameters.Contains(parameter.Key, StringComparer.OrdinalIgnoreCase));
        return $"{request.Method} {request.Path.ToUriComponent()}{QueryString.Create(kept)}";
    }

    private static string Storable(string text) => StorableText.Of(text, LongestText);

    private sealed record Actor(Guid OrganizationId, string Name);
}
