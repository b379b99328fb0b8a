using System.Data;
using BsnCloud.Storage.Sql;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

internal sealed class PostgresDatabase : Database
{
    private readonly NpgsqlConnectionStringBuilder address;
    private readonly DbContextOptions<PostgresBsnDb> options;
    private readonly CancellationTokenSource closing = new();
    private Task watching = Task.CompletedTask;

    /// <summary>Made when the store is opened, because its settings depend on what answers.</summary>
    private NpgsqlDataSource? pool;

    /// <summary>A process that is still starting can be slow without being frozen.</summary>
    private string transactionSettings = TransactionSettings.DurableAndPatient;

    public PostgresDatabase(string connection, TimeProvider clock)
        : base(clock)
    {
        address = PostgresAddress.Parse(connection);
        address.Default("Maximum Pool Size", 20);
        address.Default("Application Name", "bsn");
        address.Default("GSS Encryption Mode", GssEncryptionMode.Disable);

        // Of several hosts, Npgsql shuns one for this long after a connection to it has broken.
        address.Default("Host Recheck Seconds", 1);

        // No session holds anything to reset but the name that the silence watch knows it by.
        address.NoResetOnClose = true;
        options = Conventions<PostgresBsnDb>().UseNpgsql().AddInterceptors(new DurableWrites(), new PromptOpening()).Options;
    }

    public override string Location => $"{address.Database ?? address.Username} at {address.Host}:{address.Port}";

    public override string ConnectionString => address.ConnectionString;

    /// <summary>The tables that TimescaleDB kept in chunks when this process started; none on plain PostgreSQL.</summary>
    internal IReadOnlyList<string> Hypertables { get; private set; } = [];

    private NpgsqlDataSource Pool => pool ?? throw new InvalidOperationException("Open the store through Database.OpenAsync.");

    public override BsnDb Open() => Open(Pool);

    public override async Task<long> SizeAsync(CancellationToken cancellation)
    {
        const string sql = "select pg_database_size(current_database())";
        var sizes = await ReadAsync(session => session.QueryAsync(sql, row => row.Int64(0)), cancellation);
        return sizes[0];
    }

    internal override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation) => ConnectAsync(
        async (connection, session) =>
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            await session.ExecuteAsync(transactionSettings);
            var result = await work(session);
            await transaction.CommitAsync(cancellation);
            return result;
        },
        cancellation);

    internal override Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation) =>
        ConnectAsync((_, session) => work(session), cancellation);

    private protected override async Task MigrateAsync(CancellationToken cancellation)
    {
        bool isBehindPooler;
        await using (var first = await new FirstContact(address, Clock).OpenAsync(cancellation))
        {
            isBehindPooler = await Pooler.IsBetweenAsync(first, cancellation);
        }

        // A prepared statement belongs to a session, and a pooler may give each transaction another.
        address.Default("Max Auto Prepare", isBehindPooler ? 0 : 64);
        var watch = new SilenceWatch(address, Clock);
        var pooled = new NpgsqlConnectionStringBuilder(address.ConnectionString);
        pooled.Default("Timeout", PromptOpening.SecondsATry);
        pool = watch.CreateSource(pooled, isBehindPooler);
        watching = watch.RunAsync(pool, closing.Token);

        await using var unhurried = watch.CreateSource(address.Unpooled(), isBehindPooler);
        await new MigrationLock(unhurried, Clock).HoldAsync(() => ChangeSchemaAsync(unhurried, cancellation), cancellation);
        transactionSettings = TransactionSettings.DurableAndBrisk;
    }

    private protected override async ValueTask CloseAsync()
    {
        await closing.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (pool is not null)
        {
            await pool.DisposeAsync();
        }
    }

    private PostgresBsnDb Open(NpgsqlDataSource source)
    {
        var db = new PostgresBsnDb(options) { Owner = this };
        db.Database.SetDbConnection(source.CreateConnection(), contextOwnsConnection: true);

        // Also a save of one row needs a transaction, to carry its settings.
        db.Database.AutoTransactionBehavior = AutoTransactionBehavior.Always;
        return db;
    }

    /// <param name="unhurried">Its commands have no time limit.</param>
    private async Task ChangeSchemaAsync(NpgsqlDataSource unhurried, CancellationToken cancellation)
    {
        await using var db = Open(unhurried);
        await MigrateModelAsync(db, cancellation);
        await using var connection = await unhurried.OpenConnectionAsync(cancellation);
        Hypertables = await Timescale.EnsureAsync(new PostgresSession(connection, cancellation));
    }

    /// <summary>Work is tried once more when its connection turns out to have died in the pool, since nothing has happened then.</summary>
    private async Task<T> ConnectAsync<T>(Func<NpgsqlConnection, SqlSession, Task<T>> work, CancellationToken cancellation)
    {
        for (var isFirstTry = true; ; isFirstTry = false)
        {
            await using var connection = Pool.CreateConnection();
            await PromptOpening.OpenAsync(connection, cancellation);
            var session = new PostgresSession(connection, cancellation);
            try
            {
                return await work(connection, session);
            }
            catch (NpgsqlException) when (connection.FullState == ConnectionState.Broken)
            {
                // After a restart of the server every pooled connection is dead; do not find that out one request at a time.
                Pool.Clear();
                if (session.HasBeenAnswered || !isFirstTry)
                {
                    throw;
                }
            }
        }
    }
}
