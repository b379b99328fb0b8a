using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BsnCloud.Release.Tests.Stored;

public enum Origin
{
    SqliteFolder,
    SqliteBackup,
    PostgresBackup,
}

/// <summary>A copy of a release's store, which today's service has not migrated yet.</summary>
internal sealed class OldStore : IAsyncDisposable
{
    private readonly ScratchFolder scratch = new();

    /// <summary>Null for SQLite.</summary>
    private readonly string? connection;

    private OldStore(StoreRecord record, string? connection)
    {
        Record = record;
        this.connection = connection;
    }

    public StoreRecord Record { get; }

    private string DataFolder => scratch.PathOf("data");

    public static async Task<OldStore> CopyAsync(string version, Origin origin)
    {
        var fixtures = new Fixtures(version);
        var store = origin == Origin.PostgresBackup
            ? new OldStore(fixtures.Read<StoreRecord>("postgres/record.json.gz"), await Servers.NewDatabaseAsync())
            : new OldStore(fixtures.Read<StoreRecord>("sqlite/record.json.gz"), connection: null);
        try
        {
            await store.FillAsync(fixtures, origin);
            return store;
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    /// <summary>The clock stands just after the release stopped, so nothing expires however old the fixture is.</summary>
    public Task<TestService> ServeAsync()
    {
        var store = connection is null ? $"Data={DataFolder}" : $"Database={connection}";
        return TestService.StartAsync(
            Store.Sqlite,
            new HeldClock(Record.StoppedAt.AddSeconds(1)),
            store,
            "Inference:EscalateAfterSeconds=86400",
            "Webhooks:AllowedNetworks=127.0.0.1");
    }

    /// <param name="table">As the release named it.</param>
    public async Task EmptyAsync(string table)
    {
        await using DbConnection database = connection is null
            ? new SqliteConnection($"Data Source={Path.Combine(DataFolder, "bsn.db")};Pooling=false")
            : new NpgsqlConnection($"{connection};Pooling=false");
        await database.OpenAsync();
        await using var delete = database.CreateCommand();
        delete.CommandText = $"delete from {table}";
        Assert.True(await delete.ExecuteNonQueryAsync() > 0, $"The table {table} was empty.");
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null)
        {
            await Servers.DropDatabaseAsync(connection);
        }

        scratch.Dispose();
    }

    private async Task FillAsync(Fixtures fixtures, Origin origin)
    {
        if (origin == Origin.SqliteFolder)
        {
            foreach (var name in fixtures.NamesIn("sqlite/data"))
            {
                fixtures.Unpack($"sqlite/data/{name}", DataFolder);
            }
        }
        else if (connection is null)
        {
            await RestoreAsync(fixtures.Unpack("sqlite/backup.db.gz", scratch.Root), "--data", DataFolder);
        }
        else
        {
            await RestoreAsync(fixtures.Unpack("postgres/backup.dump.gz", scratch.Root), "--database", connection);
        }
    }

    private static async Task RestoreAsync(string file, string flag, string target)
    {
        var restore = await Bsn.RunAsync("admin", "restore", file, flag, target);
        var lacksTools = restore.Error.Contains("Cannot run pg_restore", StringComparison.Ordinal)
            || restore.Error.Contains("unsupported version", StringComparison.Ordinal);
        var isCi = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"));
        Assert.SkipWhen(lacksTools && !isCi, "This needs a pg_restore as new as the server: set BSN_PG_BIN to its folder.");
        Assert.True(restore.ExitCode == 0, restore.Error);
    }
}
