using System.Security.Claims;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Access;

internal enum CredentialKind
{
    Key,
    Session,
    Token,
}

/// <param name="Id">The hash of a key or session, or a token's subject.</param>
/// <param name="ExpiresAt">Set for a token, which cannot be looked up again.</param>
internal sealed record Credential(CredentialKind Kind, string Id, DateTimeOffset? ExpiresAt = null);

/// <summary>What one credential may see and do at this moment.</summary>
/// <param name="Name">Shown to colleagues, as on an acknowledged alert.</param>
/// <param name="Actor">Tells callers apart in the audit log.</param>
/// <param name="Wards">A caregiver's wards; null for a role that sees them all.</param>
internal sealed record Grant(Credential Credential, Guid OrganizationId, string Role, string Name, string Actor, Guid[]? Wards = null)
{
    public Guid? UserId { get; init; }

    /// <summary>A subject without a ward is every caregiver's, or their fall would reach nobody.</summary>
    public bool Sees(Subject subject) =>
        subject.OrganizationId == OrganizationId && (Wards is null || subject.WardId is not { } ward || Wards.Contains(ward));

    /// <summary>The same rule as <see cref="Sees"/>, for the database.</summary>
    public IQueryable<Subject> Visible(IQueryable<Subject> subjects)
    {
        var (organization, wards) = (OrganizationId, Wards?.ToList());
        subjects = subjects.Where(subject => subject.OrganizationId == organization);
        return wards is null ? subjects : subjects.Where(subject => subject.WardId == null || wards.Contains(subject.WardId.Value));
    }

    public ClaimsPrincipal ToPrincipal(params Claim[] claims) => new(new GrantIdentity(this, claims));
}

internal sealed class GrantIdentity(Grant grant, Claim[] claims) : ClaimsIdentity(
    [new(ClaimTypes.NameIdentifier, grant.Credential.Id), new(ClaimTypes.Role, grant.Role), .. claims], grant.Credential.Kind.ToString())
{
    public Grant Grant => grant;
}

internal static class PrincipalGrant
{
    public static Grant? Grant(this ClaimsPrincipal? principal) => (principal?.Identity as GrantIdentity)?.Grant;
}
