using System.Text.Json.Serialization;
using BsnCloud.Api.Http;

namespace BsnCloud.Api.Users;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed class UserPatch : Patch
{
    public string? Name { get; set => field = Sent(value); }

    public string? Email { get; set => field = Sent(value); }

    public string? Role { get; set => field = Sent(value); }

    public IReadOnlyList<Guid>? Wards { get; set => field = Sent(value); }

    /// <summary>Null leaves the person with the hospital's sign-in alone.</summary>
    public string? Password { get; set => field = Sent(value); }

    public bool? Disabled { get; set => field = Sent(value); }
}
