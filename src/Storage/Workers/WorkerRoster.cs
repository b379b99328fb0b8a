using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Workers;

/// <summary>Which workers are alive, and who owns which partition. Times here are the machines' own, never an injected clock's.</summary>
public sealed class WorkerRoster(Database database)
{
    public static readonly TimeSpan DeadAfter = TimeSpan.FromSeconds(6);

    private const string LeaseColumns = "partition, owner, epoch, checkpointed";

    private static long NowMs => TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds();

    private static long AliveSinceMs => NowMs - (long)DeadAfter.TotalMilliseconds;

    /// <summary>The workers that have been heard from lately, by id. With none, nobody is decoding.</summary>
    public async Task<IReadOnlyList<WorkerBeat>> AliveAsync(CancellationToken cancellation) => await database.ReadAsync(
        session => session.QueryAsync(
            "select id, seen_at_ms, lag_ms from workers where seen_at_ms >= @since order by id",
            row => new WorkerBeat(row.Int64(0), row.Int64(1), row.Int64(2)),
            null,
            ("since", AliveSinceMs)),
        cancellation);

    public Task BeatAsync(long workerId, long lagMs, CancellationToken cancellation) => database.WriteAsync(
        session => session.ExecuteAsync(
            """
            insert into workers (id, seen_at_ms, lag_ms) values (@id, @now, @lag)
            on conflict (id) do update set seen_at_ms = excluded.seen_at_ms, lag_ms = excluded.lag_ms
            """,
            null,
            ("id", workerId),
            ("now", NowMs),
            ("lag", lagMs)),
        cancellation);

    /// <summary>Makes sure that every partition has a lease, and forgets dead workers.</summary>
    /// <param name="alone">No other worker can be running, so none needs to be waited for.</param>
    public Task JoinAsync(bool alone, CancellationToken cancellation) => database.WriteAsync(
        async session =>
        {
            await session.ExecuteAsync(
                "delete from workers where seen_at_ms < @since", null, ("since", alone ? long.MaxValue : AliveSinceMs));
            return await session.ExecuteAsync(
                $$"""insert into leases ({{LeaseColumns}}) select id, 0, 0, 0 from {rows} where true on conflict do nothing""",
                Rows.Of(Enumerable.Range(0, Partitions.Count).ToArray()).With("id", id => id));
        },
        cancellation);

    public Task LeaveAsync(long workerId, CancellationToken cancellation) =>
        database.WriteAsync(session => session.ExecuteAsync("delete from workers where id = @id", null, ("id", workerId)), cancellation);

    public async Task<IReadOnlyList<Lease>> LeasesAsync(CancellationToken cancellation) => await database.ReadAsync(
        session => session.QueryAsync($"select {LeaseColumns} from leases order by partition", ReadLease), cancellation);

    /// <summary>Gives a lease to a worker, or with zero to nobody. Null when it has changed hands since it was read.</summary>
    public async Task<Lease?> TransferAsync(Lease seen, long workerId, CancellationToken cancellation) => (await database.WriteAsync(
        session => session.QueryAsync(
            $"update leases set owner = @id, epoch = epoch + 1 where partition = @p and epoch = @epoch returning {LeaseColumns}",
            ReadLease,
            null,
            ("id", workerId),
            ("p", seen.Partition),
            ("epoch", seen.Epoch)),
        cancellation)).SingleOrDefault();

    private static Lease ReadLease(ISqlRow row) => new(row.Int32(0), row.Int64(1), row.Int64(2), row.Int64(3));
}
