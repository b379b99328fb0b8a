namespace BsnCloud.Storage.Access;

/// <summary>One sign-in. Deleting the row ends it in every process.</summary>
public sealed class Session
{
    /// <summary>The hash of the secret in the cookie, so that a copy of the database signs nobody in.</summary>
    public required string Hash { get; init; }

    public required Guid UserId { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>Moves forward while the session is in use.</summary>
    public required DateTimeOffset ExpiresAt { get; set; }
}
