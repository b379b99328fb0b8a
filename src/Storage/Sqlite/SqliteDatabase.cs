using System.Collections.Concurrent;
using System.Data.Common;
using BsnCloud.Storage.Space;
using BsnCloud.Storage.Sql;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace BsnCloud.Storage.Sqlite;

internal sealed class SqliteDatabase : Database
{
    public const string FileName = "bsn.db";
    private const int SpareReaders = 8;
    private const int PageBytes = 4096;
    private const int LeastLogPages = 100;
    private const int MostLogPages = 4000;

    /// <summary>The write-ahead log keeps within half of a small volume's usual reserve.</summary>
    private const int LogsInVolume = 32;

    /// <summary>Opening and migrating write before anything watches the space.</summary>
    private const long BytesToOpen = 1_000_000;

    private readonly SemaphoreSlim turn = new(1);
    private readonly ConcurrentBag<SqliteSession> readers = [];
    private readonly DbContextOptions<SqliteBsnDb> options;
    private readonly SqliteWriter writer;

    public SqliteDatabase(string dataDirectory, TimeProvider clock)
        : base(clock)
    {
        var folder = DataFolder.Prepare(dataDirectory);
        var volume = Volume.Of(folder);
        if (volume?.AvailableBytes < BytesToOpen)
        {
            new ReserveFile(folder).Release();
        }

        var logPages = Math.Clamp((volume?.TotalBytes ?? long.MaxValue) / LogsInVolume / PageBytes, LeastLogPages, MostLogPages);
        Location = Path.Combine(folder, FileName);
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = Location }.ToString();
        options = Conventions<SqliteBsnDb>().UseSqlite(ConnectionString).AddInterceptors(Pragmas.Instance).Options;
        writer = new SqliteWriter(() => Connect($"pragma cache_size = -32000; pragma wal_autocheckpoint = {logPages}"));
    }

    public override string Location { get; }

    public override string ConnectionString { get; }

    public override BsnDb Open() => new SqliteBsnDb(options) { Owner = this };

    public override async Task<long> SizeAsync(CancellationToken cancellation)
    {
        const string sql =
            "select (page_count - freelist_count) * page_size from pragma_page_count, pragma_freelist_count, pragma_page_size";
        return (await ReadAsync(session => session.QueryAsync(sql, row => row.Int64(0)), cancellation))[0];
    }

    internal override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation) =>
        TakeTurnAsync(() => writer.RunAsync(work), cancellation);

    internal override async Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var session = readers.TryTake(out var spare) ? spare : Connect("pragma query_only = on");
        var keep = false;
        try
        {
            session.Execute("begin");
            var result = await work(session);
            session.Execute("commit");
            keep = readers.Count < SpareReaders;
            return result;
        }
        finally
        {
            if (keep)
            {
                readers.Add(session);
            }
            else
            {
                session.Dispose();
            }
        }
    }

    // SQLite's own lock is polled and unfair: under load, a caregiver's acknowledgement could starve behind the frames.
    internal override async Task<T> TakeTurnAsync<T>(Func<Task<T>> write, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            return await write();
        }
        finally
        {
            turn.Release();
        }
    }

    private protected override async Task MigrateAsync(CancellationToken cancellation)
    {
        using var migrating = await DataFolder.LockAsync(Location + ".migrating", Clock, cancellation);
        Connect("pragma journal_mode = wal").Dispose();
        writer.Start();
        await MigrateModelAsync(cancellation);
    }

    private protected override async ValueTask CloseAsync()
    {
        await writer.DisposeAsync();
        while (readers.TryTake(out var reader))
        {
            reader.Dispose();
        }

        using var pooled = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(pooled);
    }

    private SqliteSession Connect(string pragmas)
    {
        var connection = new SqliteConnection(ConnectionString + ";Pooling=false");
        connection.Open();
        Pragmas.Apply(connection, pragmas);
        return new SqliteSession(connection);
    }

    private sealed class Pragmas : DbConnectionInterceptor
    {
        public static Pragmas Instance { get; } = new();

        public static void Apply(DbConnection connection, string more = "")
        {
            using var command = connection.CreateCommand();
            command.CommandText = "pragma busy_timeout = 30000; pragma synchronous = full; pragma journal_size_limit = 67108864; " + more;
            command.ExecuteNonQuery();
        }

        public override void ConnectionOpened(DbConnection connection, ConnectionEndEventData eventData) => Apply(connection);

        public override Task ConnectionOpenedAsync(
            DbConnection connection, ConnectionEndEventData eventData, CancellationToken cancellationToken = default)
        {
            Apply(connection);
            return Task.CompletedTask;
        }
    }
}
