using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace BsnCloud.Domain.Access;

/// <summary>A credential for a program. Only its hash is kept.</summary>
public sealed class ApiKey : IRevised
{
    private const int SecretBytes = 32;
    private const int PrefixLength = 10;

    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid OrganizationId { get; init; }

    public required string Name { get; set; }

    public required string Role { get; init; }

    public required string Hash { get; init; }

    /// <summary>The secret's first characters, so that a person can tell keys apart.</summary>
    public required string Prefix { get; init; }

    /// <summary>When set, the only subject that this key may send for.</summary>
    public int? SubjectKey { get; set; }

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? ExpiresAt { get; set; }

    public DateTimeOffset? RevokedAt { get; set; }

    public DateTimeOffset UpdatedAt { get; set; }

    public DateTimeOffset? LastContactAt { get; set; }

    public string? LastRejection { get; set; }

    public DateTimeOffset? LastRejectionAt { get; set; }

    /// <summary>The gateway's last report on itself, as JSON.</summary>
    public string? Health { get; set; }

    public bool MaySendFrames => Role is Access.Role.Gateway or Access.Role.Admin;

    public static IssuedKey Issue(Guid organizationId, string name, string role, DateTimeOffset now)
    {
        var secret = "bsn_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(SecretBytes));
        var key = new ApiKey
        {
            OrganizationId = organizationId,
            Name = name,
            Role = role,
            Hash = HashOf(secret),
            Prefix = secret[..PrefixLength],
            CreatedAt = now,
        };
        return new IssuedKey(key, secret);
    }

    /// <summary>A secret is 256 random bits, so a fast hash without salt is enough.</summary>
    public static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public bool IsValidAt(DateTimeOffset now)
    {
        var hasExpired = ExpiresAt is { } expiry && expiry <= now;
        return RevokedAt is null && !hasExpired;
    }
}
