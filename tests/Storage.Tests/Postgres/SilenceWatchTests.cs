using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Tests.Postgres;

/// <summary>Commands have no time limit here, so only the watch can end a wait.</summary>
public abstract class SilenceWatchTests(bool isPooled) : IAsyncLifetime
{
    private const string Advance = "update arrival_heads set sequence = sequence + 1 where partition = 0";

    private static readonly TimeSpan Hung = TimeSpan.FromSeconds(50);

    private ScratchServer? server;
    private SilentProxy proxy = null!;
    private Database database = null!;

    public async ValueTask InitializeAsync()
    {
        server = await ScratchServer.StartAsync(isPooled);
        proxy = SilentProxy.ToDatabase(server.Connection);
        database = await Database.OpenAsync("", $"{proxy.Address};Command Timeout=0", TimeProvider.System);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        if (server is not null)
        {
            await database.DisposeAsync();
            proxy.Dispose();
            await server.DisposeAsync();
        }
    }

    [Fact]
    public async Task Field_case_36_dead_connections_and_their_locks_go_and_slow_work_stays()
    {
        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => SleepAsync(0.2)));
        await using var holder = database.Open();
        await using var transaction = await holder.Database.BeginTransactionAsync();
        await holder.Database.ExecuteSqlRawAsync("set local idle_in_transaction_session_timeout = 0");
        await holder.Database.ExecuteSqlRawAsync(Advance);
        await using var reader = database.Open();

        proxy.Silence();
        var committing = Record.ExceptionAsync(() => transaction.CommitAsync()).AsTask();
        var reading = Record.ExceptionAsync(() => reader.Wards.CountAsync()).AsTask();
        var writing = database.WriteAsync(session => session.ExecuteAsync(Advance), default);
        await Task.WhenAll(committing, reading, writing).WaitAsync(Hung);

        Assert.True(Database.IsFailure((await committing)!));
        Assert.True(Database.IsFailure((await reading)!));
        Assert.Equal(1L, await server!.AskAsync("select sum(sequence)::bigint from arrival_heads"));
        for (var i = 0; i < 10; i++)
        {
            Assert.Equal(0, await reader.Wards.CountAsync());
        }

        await Task.WhenAll(SleepAsync(3), ReadSlowlyAsync());
    }

    private async Task SleepAsync(double seconds)
    {
        await using var db = database.Open();
        await db.Database.ExecuteSqlAsync($"select pg_sleep({seconds})");
    }

    /// <summary>As an export to a slow browser does: the server waits for us, and we do not wait for it.</summary>
    private async Task ReadSlowlyAsync()
    {
        await using var db = database.Open();
        await using var rows = db.Database.SqlQuery<int>($"select generate_series(1, 5000)").AsAsyncEnumerable().GetAsyncEnumerator();
        await rows.MoveNextAsync();
        await SleepAsync(3);
        var count = 1;
        while (await rows.MoveNextAsync())
        {
            count++;
        }

        Assert.Equal(5000, count);
    }

    public sealed class Directly() : SilenceWatchTests(isPooled: false)
    {
        [Fact]
        public async Task Field_case_36_a_connection_that_dies_while_it_is_made_is_made_again()
        {
            await using var taken = database.Open();
            await taken.Database.OpenConnectionAsync();
            var before = proxy.Accepted;
            proxy.SwallowsNew = true;

            await using var db = database.Open();
            var reads = Task.WhenAll(database.PingAsync(default), db.Wards.CountAsync());
            await Eventually.TrueAsync(() => proxy.Accepted >= before + 2);
            proxy.SwallowsNew = false;

            await reads.WaitAsync(Hung);
        }
    }

    public sealed class BehindPgBouncer() : SilenceWatchTests(isPooled: true);
}
