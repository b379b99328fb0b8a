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

    /// <summary>Built again at the first use after a change, so that a crowd of new connections costs few builds.</summary>
    private Index Current
    {
        get
        {
            var wanted = Volatile.Read(ref version);
            var current = index;
            if (current is null || current.Version != wanted)
            {
                current = new Index(wanted, [.. byConnection.Values]);
                index = current;
            }

            return current;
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
        var ofEveryone = watchers[new Interest(subject.OrganizationId, SubjectId: null)];
        var ofThisOne = watchers[new Interest(subject.OrganizationId, subject.Id)];
        return ofEveryone.Concat(ofThisOne);
    }

    /// <param name="SubjectId">Null for every subject.</param>
    private readonly record struct Interest(Guid OrganizationId, string? SubjectId);

    private sealed class Index(long version, LiveClient[] all)
    {
        public long Version => version;

        public LiveClient[] All => all;

        public ILookup<Guid, LiveClient> ByOrganization => field ??= all.ToLookup(client => client.Grant.OrganizationId);

        public ILookup<Interest, LiveClient> Watchers => field ??= GroupByInterest();

        private static IEnumerable<Interest> InterestsOf(LiveClient client)
        {
            var organization = client.Grant.OrganizationId;
            if (client.Watched is not { } watched)
            {
                return [new Interest(organization, SubjectId: null)];
            }

            return watched.Select(id => new Interest(organization, id));
        }

        private ILookup<Interest, LiveClient> GroupByInterest()
        {
            var watches = all.SelectMany(InterestsOf, (client, interest) => (Client: client, Interest: interest));
            return watches.ToLookup(watch => watch.Interest, watch => watch.Client);
        }
    }
}
