using BsnCloud.Domain;
using BsnCloud.Storage.Backup;
using BsnCloud.Storage.Postgres;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Tests.Postgres;

public class PoolerTests
{
    [Fact]
    public async Task Field_case_46_processes_start_together_work_and_start_again_behind_PgBouncer()
    {
        // Fewer sessions than processes, and each transaction in another.
        await using var server = await ScratchServer.StartAsync(isPooled: true, "default_pool_size = 3", "server_round_robin = 1");
        Task<Database> OpenAsync() => Database.OpenAsync("", server.Connection, TimeProvider.System);

        var processes = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => OpenAsync())).WaitAsync(TimeSpan.FromMinutes(2));
        await Task.WhenAll(processes.Select(WorkAsync));

        Assert.Single(processes.Select(process => process.Id).Distinct());
        Assert.Equal(100L, await server.AskAsync("select max(sequence) from arrival_heads"));
        const string locksLeft = """
            select count(*) from pg_locks join pg_database d on d.oid = database
            where locktype = 'advisory' and datname = current_database()
            """;
        Assert.Equal(0L, await server.AskAsync(locksLeft));

        await using var again = (PostgresDatabase)await OpenAsync();
        Assert.Equal(["frames", "spans", "steps"], again.Hypertables);

        // Before version 1.21, and until 1.24 by default, PgBouncer loses prepared statements.
        Assert.Contains("Max Auto Prepare=0", again.ConnectionString, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Field_case_46_a_missing_database_is_created_through_PgBouncer()
    {
        await using var server = await ScratchServer.StartAsync(isPooled: true, "server_login_retry = 1");
        await Servers.DropDatabaseAsync(server.Direct);

        await using var database = await Database.OpenAsync("", server.Connection, TimeProvider.System);

        await database.PingAsync(default);
    }

    [Fact]
    public async Task A_backup_is_refused_where_it_would_spoil_the_sessions_of_others()
    {
        await using var server = await ScratchServer.StartAsync(isPooled: true);
        await server.AskAsync("create table frames ()");
        var backup = new PostgresBackup(server.Connection, null, TimeProvider.System);

        var refusal = await Assert.ThrowsAsync<InputException>(() => backup.WriteAsync(Path.GetTempPath() + server.Name, default));

        Assert.Contains("transaction mode", refusal.Message, StringComparison.Ordinal);
        using var inSessionMode = await PgBouncer.StartAsync(server.Direct, "pool_mode = session");
        Assert.False(await Pooler.SharesSessionsAsync(PostgresAddress.Parse(inSessionMode.Connection), default));
    }

    private static async Task WorkAsync(Database database)
    {
        await using (database)
        {
            for (var i = 0; i < 25; i++)
            {
                const string advance = "update arrival_heads set sequence = sequence + 1 where partition = 0";
                await database.WriteAsync(session => session.ExecuteAsync(advance), default);
                await database.PingAsync(default);
                await using var db = database.Open();
                Assert.Equal(0, await db.Wards.CountAsync());
            }
        }
    }
}
