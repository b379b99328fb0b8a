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

    /// <summary>Identity allows a user without an address, but every account here is made with one.</summary>
    public string RequireEmail() => Email ?? throw new InvalidOperationException($"The account {Id} has no e-mail address.");

    public Guid[] WardIdsInOrder() => [.. Wards.Select(assigned => assigned.WardId).Order()];
}

/// <summary>A ward that a caregiver looks after.</summary>
public sealed record UserWard(Guid UserId, Guid WardId);
