using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain.Access;

namespace BsnCloud.Api.Keys;

/// <param name="Subject">The only subject that a phone's key may send for.</param>
/// <param name="Health">The gateway's last report on itself.</param>
internal sealed record KeyView(
    Guid Id,
    string Name,
    string Role,
    string Prefix,
    string? Subject,
    DateTimeOffset CreatedAt,
    DateTimeOffset? ExpiresAt,
    DateTimeOffset? RevokedAt,
    DateTimeOffset? LastContactAt,
    string? LastRejection,
    DateTimeOffset? LastRejectionAt,
    JsonElement? Health)
{
    /// <summary>The secret. Only the answer that creates the key holds it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Key { get; init; }

    public static KeyView Of(ApiKey key, string? subject) => new(
        key.Id,
        key.Name,
        key.Role,
        key.Prefix,
        subject,
        key.CreatedAt,
        key.ExpiresAt,
        key.RevokedAt,
        key.LastContactAt,
        key.LastRejection,
        key.LastRejectionAt,
        key.Health is null ? null : JsonElement.Parse(key.Health));
}
