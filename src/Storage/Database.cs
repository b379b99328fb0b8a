using System.Data.Common;
using System.Globalization;
using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Postgres;
using BsnCloud.Storage.Sql;
using BsnCloud.Storage.Sqlite;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace BsnCloud.Storage;

/// <summary>One store, on SQLite or PostgreSQL.</summary>
public abstract class Database(TimeProvider clock) : IAsyncDisposable
{
    private const int SqliteConstraint = 19;

    /// <summary>Raised for each entity that this process has saved.</summary>
    internal event Action<IRevised>? Revised;

    /// <summary>Made at random when the store is created.</summary>
    public string Id { get; private set; } = "";

    public bool IsPostgres => this is PostgresDatabase;

    /// <summary>Where the store is, without any password.</summary>
    public abstract string Location { get; }

    public abstract string ConnectionString { get; }

    internal TimeProvider Clock => clock;

    /// <summary>Opens the store, and creates or migrates it if need be. Several processes may do so at once.</summary>
    /// <param name="connection">An Npgsql connection string or a <c>postgres://</c> URL; null for SQLite under the folder.</param>
    public static async Task<Database> OpenAsync(
        string dataDirectory, string? connection, TimeProvider clock, CancellationToken cancellation = default)
    {
        Database database = string.IsNullOrWhiteSpace(connection)
            ? new SqliteDatabase(dataDirectory, clock)
            : new PostgresDatabase(connection, clock);
        try
        {
            await database.MigrateAsync(cancellation);
            return database;
        }
        catch (Exception failure)
        {
            await database.DisposeAsync();
            if (IsFailure(failure))
            {
                throw new InputException($"Cannot open the database {database.Location}: {failure.GetBaseException().Message}", failure);
            }

            throw;
        }
    }

    /// <summary>Whether the exception says that the database failed or cannot be reached, and not that the caller erred.</summary>
    public static bool IsFailure(Exception failure) =>
        failure is DbException or TimeoutException || (failure.InnerException is { } inner && IsFailure(inner));

    /// <summary>Whether a unique index or a foreign key refused the write.</summary>
    public static bool IsConflict(Exception failure) => failure.GetBaseException()
        is SqliteException { SqliteErrorCode: SqliteConstraint }
        or PostgresException { SqlState: PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.ForeignKeyViolation };

    public abstract BsnDb Open();

    /// <summary>The bytes that the store's tables and indexes take.</summary>
    public abstract Task<long> SizeAsync(CancellationToken cancellation);

    public Task PingAsync(CancellationToken cancellation) =>
        ReadAsync(session => session.QueryAsync("select 1 from arrival_heads limit 1", row => row.Int64(0)), cancellation);

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        GC.SuppressFinalize(this);
    }

    /// <summary>Runs <paramref name="work"/> in one transaction, which is durable when the task ends.</summary>
    internal abstract Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation);

    internal abstract Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation);

    /// <summary>Waits until this process's other writers let one more write.</summary>
    internal virtual Task<T> TakeTurnAsync<T>(Func<Task<T>> write, CancellationToken cancellation) => write();

    internal void OnRevised(IRevised entity) => Revised?.Invoke(entity);

    private protected abstract Task MigrateAsync(CancellationToken cancellation);

    private protected abstract ValueTask CloseAsync();

    private protected async Task MigrateModelAsync(CancellationToken cancellation)
    {
        await using var db = Open();
        await MigrateModelAsync(db, cancellation);
    }

    private protected async Task MigrateModelAsync(BsnDb db, CancellationToken cancellation)
    {
        await db.Database.MigrateAsync(cancellation);

        // The update changes nothing, but makes the statement return the id that was stored first.
        const string identify =
            "insert into store_identity (only_row, id) values (1, @id) on conflict (only_row) do update set only_row = 1 returning id";
        var proposed = Random.Shared.NextInt64(1L << 48);
        var ids = await WriteAsync(session => session.QueryAsync(identify, row => row.Int64(0), null, ("id", proposed)), cancellation);
        Id = ids[0].ToString("x12", CultureInfo.InvariantCulture);

        const string addHeads =
            "insert into arrival_heads (partition, sequence) select id, 0 from {rows} where true on conflict do nothing";
        await WriteAsync(session => session.ExecuteAsync(addHeads, Rows.Of(Partitions.All).With("id", id => id)), cancellation);
    }

    internal static DbContextOptionsBuilder<T> Conventions<T>()
        where T : BsnDb => new DbContextOptionsBuilder<T>().UseSnakeCaseNamingConvention();
}
