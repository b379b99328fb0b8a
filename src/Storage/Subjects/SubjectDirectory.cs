using System.Collections.Concurrent;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Storage.Subjects;

/// <summary>Every subject, in memory. Nobody may change what it returns; a changed subject is a new object.</summary>
public sealed class SubjectDirectory(Database database) : RevisionCache<Subject>(database)
{
    private readonly ConcurrentDictionary<int, Subject> byKey = new();
    private readonly ConcurrentDictionary<(Guid, string), Subject> byId = new();

    /// <summary>Discharged subjects too, erased ones not.</summary>
    public IEnumerable<Subject> All => byKey.Select(pair => pair.Value).Where(subject => subject.ErasedAt is null);

    /// <summary>How many are held, of whatever state.</summary>
    public int Count => byKey.Count;

    /// <summary>From memory alone: at most a refresh behind. Null for an erased subject.</summary>
    public Subject? Find(int key) => byKey.GetValueOrDefault(key) is { ErasedAt: null } subject ? subject : null;

    /// <inheritdoc cref="Find(int)"/>
    public Subject? Find(Guid organizationId, string id) => byId.GetValueOrDefault((organizationId, id));

    /// <summary>Asks the database before it says no.</summary>
    public async ValueTask<Subject?> FindAsync(int key, CancellationToken cancellation)
    {
        if (IsStale || !byKey.ContainsKey(key))
        {
            await RefreshAsync(cancellation);
        }

        return Find(key);
    }

    /// <inheritdoc cref="FindAsync(int, CancellationToken)"/>
    public async ValueTask<Subject?> FindAsync(Guid organizationId, string id, CancellationToken cancellation)
    {
        await EnsureAsync(organizationId, [id], cancellation);
        return Find(organizationId, id);
    }

    /// <summary>Afterwards, <see cref="Find(Guid, string)"/> misses none of these ids that exists.</summary>
    public async ValueTask EnsureAsync(Guid organizationId, IEnumerable<string> ids, CancellationToken cancellation)
    {
        if (IsStale || ids.Any(id => Find(organizationId, id) is not { DischargedAt: null }))
        {
            await RefreshAsync(cancellation);
        }
    }

    private protected override void Store(Subject entity)
    {
        var before = byKey.GetValueOrDefault(entity.Key);
        if (before?.UpdatedAt == entity.UpdatedAt)
        {
            return;
        }

        byKey[entity.Key] = entity;
        Changes++;
        if (entity.ErasedAt is null)
        {
            byId[(entity.OrganizationId, entity.Id)] = entity;
        }

        if (before is not null)
        {
            byId.TryRemove(KeyValuePair.Create((before.OrganizationId, before.Id), before));
        }
    }
}
