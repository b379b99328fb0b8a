using Microsoft.AspNetCore.Identity;

namespace BsnCloud.Storage.Access;

/// <summary>A person who signs in.</summary>
public sealed class User : IdentityUser<Guid>
{
    public required Guid OrganizationId { get; init; }

    public required string Name { get; set; }

    public required string Role { get; set; }

    public bool Disabled { get; set; }

    public List<UserWard> Wards { get; init; } = [];
}

/// <summary>A ward that a caregiver looks after.</summary>
public sealed record UserWard(Guid UserId, Guid WardId);
