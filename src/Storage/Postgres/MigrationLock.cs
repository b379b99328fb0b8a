using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>
/// Lets one process at a time change the schema. The lock belongs to a transaction, because behind a pooler a session outlives
/// its client, and would keep the lock for good.
/// </summary>
internal sealed class MigrationLock(NpgsqlDataSource source, TimeProvider clock)
{
    private const long Key = 0x62736E_01;

    // The holder shows that it lives, so the lock of one that has died without a word comes free.
    private const string TryLock = """
        select pg_try_advisory_xact_lock(@key)::int, set_config('idle_in_transaction_session_timeout', '15s', true)
        """;

    private static readonly TimeSpan ShowLifeEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TryEvery = TimeSpan.FromMilliseconds(100);

    public async Task HoldAsync(Func<Task> work, CancellationToken cancellation)
    {
        await using var connection = await source.OpenConnectionAsync(cancellation);
        var session = new PostgresSession(connection, cancellation);
        while (true)
        {
            // Processes that waited inside a transaction could take all of a pooler's sessions, and leave none for the work.
            await using (await connection.BeginTransactionAsync(cancellation))
            {
                if (await session.QueryAsync(TryLock, row => row.Int32(0), null, ("key", Key)) is [1])
                {
                    var working = Task.Run(work, cancellation);
                    await Task.WhenAll(working, ShowLifeAsync(session, working));
                    return;
                }
            }

            await Task.Delay(TryEvery, clock, cancellation);
        }
    }

    private async Task ShowLifeAsync(PostgresSession session, Task working)
    {
        try
        {
            while (await Task.WhenAny(working, Task.Delay(ShowLifeEvery, clock)) != working)
            {
                await session.ExecuteAsync("select 1");
            }
        }
        catch (NpgsqlException)
        {
            // The lock is lost, but a long migration need not be: EF Core also locks its history table for each transaction.
        }
    }
}
