using System.Text.Json.Serialization;

namespace BsnCloud.Api.Users;

/// <param name="Password">Null for a person who signs in through the hospital alone.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewUser(string Name, string Email, string Role, string? Password = null, IReadOnlyList<Guid>? Wards = null);
