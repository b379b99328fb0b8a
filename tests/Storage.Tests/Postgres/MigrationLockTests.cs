using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Tests.Postgres;

public class MigrationLockTests
{
    [Fact]
    public async Task Field_case_36_a_migration_may_take_longer_than_any_other_command()
    {
        await using var server = await ScratchServer.StartAsync(isPooled: false);
        await using var running = await Database.OpenAsync("", server.Connection, TimeProvider.System);
        await using var db = running.Open();
        await using var transaction = await db.Database.BeginTransactionAsync();
        await db.Database.ExecuteSqlRawAsync("lock table \"__EFMigrationsHistory\"");

        var opening = Database.OpenAsync("", $"{server.Connection};Command Timeout=2", TimeProvider.System);
        const string hasWaited = """
            select count(*) > 0 from pg_stat_activity
            where datname = current_database() and wait_event_type = 'Lock' and query_start < now() - interval '2.5 s'
            """;
        await Eventually.TrueAsync(async () => opening.IsCompleted || await server.AskAsync(hasWaited) is true);
        await transaction.CommitAsync();

        await using var started = await opening;
        Assert.Equal(running.Id, started.Id);
    }
}
