namespace BsnCloud.Storage.Access;

/// <summary>The hash of a one-time link that creates the first administrator.</summary>
public sealed record SetupToken(string Hash, DateTimeOffset ExpiresAt);
