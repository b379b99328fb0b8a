using Microsoft.AspNetCore.Identity;

namespace BsnCloud.Storage.Access;

/// <summary>A person who signs in.</summary>
public sealed class User : IdentityUser<Guid>
{
    public required Guid OrganizationId { get; init; }

    public required string Name { get; set; }

    public required string Role { get; set; }
}
