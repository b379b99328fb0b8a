namespace BsnCloud.Domain.Access;

/// <summary>A new key to store, and its secret to show once.</summary>
public sealed record IssuedKey(ApiKey Key, string Secret)
{
    /// <summary>Leaves the secret out, so that it cannot slip into a log.</summary>
    public override string ToString() => Key.Prefix;
}
