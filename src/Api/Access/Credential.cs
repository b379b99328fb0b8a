namespace BsnCloud.Api.Access;

public enum CredentialKind
{
    Key,
    Session,
    Token,
}

/// <param name="Id">The hash of a key or session, or a token's subject.</param>
/// <param name="ExpiresAt">Set for a token, which cannot be looked up again.</param>
public sealed record Credential(CredentialKind Kind, string Id, DateTimeOffset? ExpiresAt = null);
