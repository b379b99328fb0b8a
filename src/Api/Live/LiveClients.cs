using System.Collections.Concurrent;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Live;

/// <summary>This process's hub connections.</summary>
internal sealed class LiveClients
{
    private readonly ConcurrentDictionary<string, LiveClient> byConnection = new();
    private long version;
    private Index? index;

    public bool IsEmpty => byConnection.IsEmpty;

    public IReadOnlyList<LiveClient> All => Current.All;

    private Index Current
    {
        get
        {
            var now = Volatile.Read(ref version);
            return index is { } built && built.Version == now ? built : index = new Index(now, [.. byConnection.Values]);
        }
    }

    public void Add(string connection, LiveClient client)
    {
        byConnection[connection] = client;
        Interlocked.Increment(ref version);
    }

    public void Remove(string connection)
    {
        byConnection.TryRemove(connection, out _);
        Interlocked.Increment(ref version);
    }

    public void Watch(string connection, IReadOnlySet<string>? subjects)
    {
        byConnection[connection].Watched = subjects;
        Interlocked.Increment(ref version);
    }

    public IEnumerable<LiveClient> Of(Guid organizationId) => Current.ByOrganization[organizationId];

    /// <summary>Two lookups, however many connections watch other people.</summary>
    public IEnumerable<LiveClient> Watching(Subject subject)
    {
        var watchers = Current.Watchers;
        return watchers[(subject.OrganizationId, null)].Concat(watchers[(subject.OrganizationId, subject.Id)]);
    }

    private sealed class Index(long version, LiveClient[] all)
    {
        public long Version => version;

        public LiveClient[] All => all;

        public ILookup<Guid, LiveClient> ByOrganization => field ??= all.ToLookup(client => client.Grant.OrganizationId);

        /// <summary>A null id stands for every subject.</summary>
        public ILookup<(Guid Organization, string? Id), LiveClient> Watchers => field ??= all
            .SelectMany(client => client.Watched?.AsEnumerable<string?>() ?? [null], (client, id) => (Client: client, Id: id))
            .ToLookup(watch => (watch.Client.Grant.OrganizationId, watch.Id), watch => watch.Client);
    }
}
