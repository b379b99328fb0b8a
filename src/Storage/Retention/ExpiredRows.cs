using BsnCloud.Domain.Time;
using BsnCloud.Storage.Postgres;

namespace BsnCloud.Storage.Retention;

/// <summary>Deletes what was measured before a time, without holding up the commits of frames.</summary>
internal sealed class ExpiredRows(Database database)
{
    private const int RowsAStep = 2000;

    /// <inheritdoc cref="DropAsync"/>
    public Task<bool> DropFramesAsync(MeasuredTime cut, CancellationToken cancellation) =>
        DropAsync("frames", database.IsPostgres ? "start_ms < @cut" : "slot < @cut >> 13", cut, cancellation);

    /// <returns>Whether anything went.</returns>
    public async Task<bool> DropAsync(string table, string expired, MeasuredTime cut, CancellationToken cancellation)
    {
        if (database is PostgresDatabase postgres && postgres.Hypertables.Contains(table))
        {
            return await DropChunksAsync(table, cut, cancellation) > 0;
        }

        // The table may have been cut into chunks since this process started, and a ctid repeats in every chunk.
        // So the ids only limit the step, and the delete keeps its own condition.
        var id = database.IsPostgres ? "ctid" : "rowid";
        var step = $"delete from {table} where {expired} and {id} in (select {id} from {table} where {expired} limit {RowsAStep})";
        var total = 0L;
        int deleted;
        do
        {
            // One short transaction after another, so that frames are committed in between.
            deleted = await database.WriteAsync(session => session.ExecuteAsync(step, null, ("cut", cut.UnixMs)), cancellation);
            total += deleted;
        }
        while (deleted >= RowsAStep);
        return total > 0;
    }

    private Task<int> DropChunksAsync(string table, MeasuredTime cut, CancellationToken cancellation) => database.WriteAsync(
        async session =>
        {
            // Dropping a chunk locks the table. Give up rather than keep ingest waiting behind a long reader.
            await session.ExecuteAsync("set local lock_timeout = 1000");
            var sql = $"select drop_chunks('{table}', older_than => @cut)";
            var dropped = await session.QueryAsync(sql, row => row.Text(0), null, ("cut", cut.UnixMs));
            return dropped.Count;
        },
        cancellation);
}
