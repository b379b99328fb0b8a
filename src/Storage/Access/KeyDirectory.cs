using System.Collections.Concurrent;
using BsnCloud.Domain.Access;

namespace BsnCloud.Storage.Access;

/// <summary>
/// Every key, in memory, so that a revocation reaches each process within a refresh. Contact and health are not kept current.
/// </summary>
public sealed class KeyDirectory(Database database, TimeProvider clock) : RevisionCache<ApiKey>(database)
{
    private const int MaxSecretLength = 200;

    private readonly ConcurrentDictionary<string, ApiKey> byHash = new();
    private readonly ConcurrentDictionary<Guid, ApiKey> byId = new();

    /// <summary>The key with this secret, unless it is revoked or has expired.</summary>
    public async ValueTask<ApiKey?> FindAsync(string? secret, CancellationToken cancellation)
    {
        if (secret is not { Length: > 0 and <= MaxSecretLength })
        {
            return null;
        }

        var hash = ApiKey.HashOf(secret);
        if (IsStale || !byHash.ContainsKey(hash))
        {
            await RefreshAsync(cancellation);
        }

        return Valid(byHash.GetValueOrDefault(hash));
    }

    /// <summary>From memory alone; null once the key is revoked or has expired.</summary>
    public ApiKey? Find(Guid id) => Valid(byId.GetValueOrDefault(id));

    private protected override void Store(ApiKey entity)
    {
        byId[entity.Id] = entity;
        byHash[entity.Hash] = entity;
    }

    private ApiKey? Valid(ApiKey? key) => key is not null && key.IsValidAt(clock.GetUtcNow()) ? key : null;
}
