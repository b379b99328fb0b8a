using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Workers;

public sealed class LeaseLostException(int partition) : Exception($"Partition {partition} has passed to another worker.");

/// <summary>A worker's reads and fenced writes.</summary>
public sealed class PartitionStore(Database database)
{
    private static readonly string[] SubjectTables = ["statuses", "checkpoints", "spans", "steps", "history_revisions"];

    public async Task<IReadOnlyList<Checkpoint>> CheckpointsAsync(int partition, CancellationToken cancellation)
    {
        const string sql = "select subject_key, state from checkpoints where partition = @p";
        Checkpoint Read(ISqlRow row) => new(partition, row.Int32(0), row.Bytes(1));
        return await database.ReadAsync(session => session.QueryAsync(sql, Read, null, ("p", partition)), cancellation);
    }

    /// <exception cref="LeaseLostException">Nothing was written.</exception>
    public Task WriteAsync(Lease lease, PartitionBatch batch, CancellationToken cancellation)
    {
        var statuses = Rows.Of(batch.Statuses)
            .With("partition", status => Partitions.Of(status.SubjectKey))
            .With("subject_key", status => status.SubjectKey)
            .With("status", status => StoredFormat.Write(status, StatusFormat.Write));
        var checkpoints = Rows.Of(batch.Checkpoints)
            .With("partition", checkpoint => checkpoint.Partition)
            .With("subject_key", checkpoint => checkpoint.SubjectKey)
            .With("state", checkpoint => checkpoint.State);
        return database.WriteAsync(
            async session =>
            {
                await FenceAsync(session, lease, batch.Checkpointed);
                await HistoryWriter.WriteAsync(session, batch.History, database.Clock.ReceivedNow());
                await session.ExecuteAsync(Upsert("statuses", "status"), statuses);
                await session.ExecuteAsync(Upsert("checkpoints", "state"), checkpoints);
                await EraseAsync(session, batch.Erased);

                const string forgetArrivals = "delete from arrivals where partition = @p and sequence <= @done";
                return await session.ExecuteAsync(forgetArrivals, null, ("p", lease.Partition), ("done", batch.Checkpointed));
            },
            cancellation);
    }

    private static async Task EraseAsync(SqlSession session, List<int> subjectKeys)
    {
        foreach (var key in subjectKeys)
        {
            foreach (var table in SubjectTables)
            {
                await session.ExecuteAsync($"delete from {table} where subject_key = @key", null, ("key", key));
            }
        }
    }

    private static string Upsert(string table, string column) => $$"""
        insert into {{table}} (partition, subject_key, {{column}}) select * from {rows} where true
        on conflict (partition, subject_key) do update set {{column}} = excluded.{{column}}
        """;

    /// <summary>Locks the lease until the commit, so that no successor can start from what this write is about to change.</summary>
    private static async Task FenceAsync(SqlSession session, Lease lease, long checkpointed)
    {
        const string sql = "update leases set checkpointed = @done where partition = @p and epoch = @epoch";
        if (await session.ExecuteAsync(sql, null, ("done", checkpointed), ("p", lease.Partition), ("epoch", lease.Epoch)) == 0)
        {
            throw new LeaseLostException(lease.Partition);
        }
    }
}
