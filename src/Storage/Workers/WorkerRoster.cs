using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Workers;

/// <summary>Which workers are alive, and who owns which partition.</summary>
public sealed class WorkerRoster(Database database)
{
    private const string LeaseColumns = "partition, owner, epoch, checkpointed";

    private static readonly TimeSpan DeadAfter = TimeSpan.FromSeconds(6);

    private ReceivedTime AliveSince => database.Clock.ReceivedNow() - DeadAfter;

    /// <summary>The workers that have been heard from lately, by id. With none, nobody is decoding.</summary>
    public async Task<IReadOnlyList<WorkerBeat>> AliveAsync(CancellationToken cancellation)
    {
        const string sql = "select id, seen_at_ms, lag_ms from workers where seen_at_ms >= @since order by id";
        return await database.ReadAsync(session => session.QueryAsync(sql, ReadBeat, null, ("since", AliveSince.UnixMs)), cancellation);
    }

    public Task BeatAsync(long workerId, TimeSpan lag, IReadOnlyList<PartitionProgress> progress, CancellationToken cancellation)
    {
        const string sql = """
            insert into workers (id, seen_at_ms, lag_ms) values (@id, @now, @lag)
            on conflict (id) do update set seen_at_ms = excluded.seen_at_ms, lag_ms = excluded.lag_ms
            """;
        var lagMs = (long)lag.TotalMilliseconds;
        return database.WriteAsync(
            async session =>
            {
                await session.ExecuteAsync(sql, null, ("id", workerId), ("now", database.Clock.ReceivedNow().UnixMs), ("lag", lagMs));
                return await ProgressStore.NoteDecodedAsync(session, progress);
            },
            cancellation);
    }

    /// <summary>Makes sure that every partition has a lease, and forgets dead workers.</summary>
    /// <param name="alone">No other worker can be running, so none needs to be waited for.</param>
    public Task JoinAsync(bool alone, CancellationToken cancellation)
    {
        const string forget = "delete from workers where seen_at_ms < @since";
        const string addLeases = $$"""
            insert into leases ({{LeaseColumns}}) select id, 0, 0, 0 from {rows} where true on conflict do nothing
            """;
        return database.WriteAsync(
            async session =>
            {
                await session.ExecuteAsync(forget, null, ("since", alone ? long.MaxValue : AliveSince.UnixMs));
                return await session.ExecuteAsync(addLeases, Rows.Of(Partitions.All).With("id", id => id));
            },
            cancellation);
    }

    public Task LeaveAsync(long workerId, CancellationToken cancellation) =>
        database.WriteAsync(session => session.ExecuteAsync("delete from workers where id = @id", null, ("id", workerId)), cancellation);

    public async Task<IReadOnlyList<Lease>> LeasesAsync(CancellationToken cancellation)
    {
        const string sql = $"select {LeaseColumns} from leases order by partition";
        return await database.ReadAsync(session => session.QueryAsync(sql, ReadLease), cancellation);
    }

    /// <summary>Gives a lease to a worker, or to <see cref="Lease.Nobody"/>. Null when it has changed hands since it was read.</summary>
    public async Task<Lease?> TransferAsync(Lease seen, long workerId, CancellationToken cancellation)
    {
        const string sql =
            $"update leases set owner = @id, epoch = epoch + 1 where partition = @p and epoch = @epoch returning {LeaseColumns}";
        var changed = await database.WriteAsync(
            session => session.QueryAsync(sql, ReadLease, null, ("id", workerId), ("p", seen.Partition), ("epoch", seen.Epoch)),
            cancellation);
        return changed.SingleOrDefault();
    }

    private static WorkerBeat ReadBeat(ISqlRow row) => new(row.Int64(0), row.Int64(1), row.Int64(2));

    private static Lease ReadLease(ISqlRow row) => new(row.Int32(0), row.Int64(1), row.Int64(2), row.Int64(3));
}
