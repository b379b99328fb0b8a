using BsnCloud.Storage;
using BsnCloud.Storage.Sql;
using BsnCloud.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace BsnCloud.Night.Tests.Service;

/// <summary>The real SQLite store behind a switch. It writes on the caller's thread, so that writes come in one order.</summary>
internal sealed class SwitchedDatabase(Database real, SqliteSession writer, TimeProvider clock) : Database(clock)
{
    private const int SqliteIoError = 10;

    /// <summary>The checks look past the switch.</summary>
    public Database Real => real;

    public bool IsDown { get; set; }

    public override string Location => real.Location;

    public override string ConnectionString => real.ConnectionString;

    public static SwitchedDatabase Create(string folder, TimeProvider clock)
    {
        var real = Task.Run(() => OpenAsync(folder, null, clock)).GetAwaiter().GetResult();
        var connection = new SqliteConnection(real.ConnectionString + ";Pooling=false");
        connection.Open();
        var writer = new SqliteSession(connection);
        writer.Execute("pragma synchronous = off");
        return new SwitchedDatabase(real, writer, clock);
    }

    public override BsnDb Open()
    {
        ThrowIfDown();
        return real.Open();
    }

    public override Task<long> SizeAsync(CancellationToken cancellation) => real.SizeAsync(cancellation);

    /// <summary>Changes rows behind the service's back.</summary>
    public void Damage(string sql) => writer.Execute(sql);

    /// <summary>A repair may write from the thread pool, so writers take turns with each other and with Entity Framework's.</summary>
    internal override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation) =>
        TakeTurnAsync(() => TransactAsync(work), cancellation);

    internal override Task<T> TakeTurnAsync<T>(Func<Task<T>> write, CancellationToken cancellation) =>
        real.TakeTurnAsync(write, cancellation);

    internal override async Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellation)
    {
        ThrowIfDown();
        return await real.ReadAsync(work, cancellation);
    }

    private protected override Task MigrateAsync(CancellationToken cancellation) => Task.CompletedTask;

    private protected override ValueTask CloseAsync()
    {
        writer.Dispose();
        return real.DisposeAsync();
    }

    private async Task<T> TransactAsync<T>(Func<SqlSession, Task<T>> work)
    {
        ThrowIfDown();
        writer.Execute("begin immediate");
        try
        {
            var result = await work(writer);
            writer.Execute("commit");
            return result;
        }
        finally
        {
            if (writer.InTransaction)
            {
                writer.Execute("rollback");
            }
        }
    }

    private void ThrowIfDown()
    {
        if (IsDown)
        {
            throw new SqliteException("The simulated database is down.", SqliteIoError);
        }
    }
}
