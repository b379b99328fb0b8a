using BsnCloud.Storage.Sql;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

internal sealed class PostgresDatabase : Database
{
    private const long MigrationLock = 0x62736E_01;

    // A frozen process must not keep its locks: its successor is waiting for them.
    private const string GiveUpWhenFrozen = "set local idle_in_transaction_session_timeout = 5000";

    private readonly NpgsqlConnectionStringBuilder address;
    private readonly NpgsqlDataSource source;
    private readonly DbContextOptions<PostgresBsnDb> options;

    /// <summary>A process that is still starting can be slow without being frozen.</summary>
    private bool isOpen;

    public PostgresDatabase(string connection, TimeProvider clock)
        : base(clock)
    {
        address = PostgresAddress.Parse(connection);
        Default("Maximum Pool Size", 20);
        Default("Max Auto Prepare", 64);
        Default("Timeout", 10);
        Default("Application Name", "bsn");
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        source = NpgsqlDataSource.Create(address);
        options = Conventions<PostgresBsnDb>().UseNpgsql().Options;

        void Default(string key, object value)
        {
            if (!address.ShouldSerialize(key))
            {
                address[key] = value;
            }
        }
    }

    public override string Location => $"{address.Database ?? address.Username} at {address.Host}:{address.Port}";

    public override string ConnectionString => address.ConnectionString;

    /// <summary>The tables that TimescaleDB kept in chunks when this process started; none on plain PostgreSQL.</summary>
    internal IReadOnlyList<string> Hypertables { get; private set; } = [];

    public override BsnDb Open()
    {
        var db = new PostgresBsnDb(options) { Owner = this };
        db.Database.SetDbConnection(source.CreateConnection(), contextOwnsConnection: true);
        return db;
    }

    public override async Task<long> SizeAsync(CancellationToken cancellation)
    {
        const string sql = "select pg_database_size(current_database())";
        var sizes = await ReadAsync(session => session.QueryAsync(sql, row => row.Int64(0)), cancellation);
        return sizes[0];
    }

    internal override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation) => ConnectAsync(
        async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            var session = new PostgresSession(connection, cancellation);
            if (isOpen)
            {
                await session.ExecuteAsync(GiveUpWhenFrozen);
            }

            var result = await work(session);
            await transaction.CommitAsync(cancellation);
            return result;
        },
        cancellation);

    internal override Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation) =>
        ConnectAsync(connection => work(new PostgresSession(connection, cancellation)), cancellation);

    private protected override async Task MigrateAsync(CancellationToken cancellation)
    {
        await CreateIfMissingAsync(cancellation);

        // The lock ends with the connection, which therefore stays out of the pool.
        await using var connection = Unpooled(address.Database);
        await connection.OpenAsync(cancellation);
        var session = new PostgresSession(connection, cancellation);
        await session.ExecuteAsync($"select pg_advisory_lock({MigrationLock})");
        await MigrateModelAsync(cancellation);
        Hypertables = await Timescale.EnsureAsync(session);
        isOpen = true;
    }

    private protected override ValueTask CloseAsync() => source.DisposeAsync();

    private async Task<T> ConnectAsync<T>(Func<NpgsqlConnection, Task<T>> work, CancellationToken cancellation)
    {
        await using var connection = await source.OpenConnectionAsync(cancellation);
        try
        {
            return await work(connection);
        }
        catch (NpgsqlException) when (connection.FullState == System.Data.ConnectionState.Broken)
        {
            // After a restart of the server every pooled connection is dead; do not find that out one request at a time.
            source.Clear();
            throw;
        }
    }

    internal async Task CreateIfMissingAsync(CancellationToken cancellation)
    {
        try
        {
            await using var probe = await source.OpenConnectionAsync(cancellation);
        }
        catch (PostgresException missing) when (missing.SqlState == PostgresErrorCodes.InvalidCatalogName)
        {
            await using var server = Unpooled("postgres");
            await server.OpenAsync(cancellation);
            using var quoting = new NpgsqlCommandBuilder();
            try
            {
                var name = quoting.QuoteIdentifier(address.Database ?? server.UserName ?? "");
                await new PostgresSession(server, cancellation).ExecuteAsync($"create database {name}");
            }
            catch (PostgresException raced)
                when (raced.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
            {
                // Another process that started with this one has created it.
            }
        }
    }

    private NpgsqlConnection Unpooled(string? database) => new(
        new NpgsqlConnectionStringBuilder(ConnectionString) { Database = database, Pooling = false, CommandTimeout = 0 }.ConnectionString);
}
