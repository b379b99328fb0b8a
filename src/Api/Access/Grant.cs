using System.Security.Claims;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Access;

/// <summary>What one credential may see and do at this moment.</summary>
/// <param name="Name">Shown to colleagues, as on an acknowledged alert.</param>
/// <param name="Actor">Tells callers apart in the audit log.</param>
/// <param name="Wards">A caregiver's wards; null for a role that sees them all.</param>
public sealed record Grant(Credential Credential, Guid OrganizationId, string Role, string Name, string Actor, Guid[]? Wards = null)
{
    public Guid? UserId { get; init; }

    public bool Sees(Subject subject)
    {
        if (subject.OrganizationId != OrganizationId)
        {
            return false;
        }

        // A subject without a ward is every caregiver's, or their fall would reach nobody.
        if (subject.WardId is not { } ward)
        {
            return true;
        }

        return Wards is null || Wards.Contains(ward);
    }

    /// <summary>The same rule as <see cref="Sees"/>, for the database.</summary>
    internal IQueryable<Subject> Visible(IQueryable<Subject> subjects)
    {
        var organization = OrganizationId;
        var wards = Wards?.ToList();
        subjects = subjects.Where(subject => subject.OrganizationId == organization);
        return wards is null ? subjects : subjects.Where(subject => subject.WardId == null || wards.Contains(subject.WardId.Value));
    }

    internal bool HasSameReachAs(Grant other)
    {
        var wards = Wards ?? [];
        return Role == other.Role && wards.SequenceEqual(other.Wards ?? []);
    }

    internal ClaimsPrincipal ToPrincipal(params Claim[] claims) => new(new GrantIdentity(this, claims));
}
