using BsnCloud.Domain.Time;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>Opens the first connection to a database, and creates the database if it is missing.</summary>
internal sealed class FirstContact(NpgsqlConnectionStringBuilder address, TimeProvider clock)
{
    /// <summary>PgBouncer remembers a failed login for 15 s, also when the database has been created since.</summary>
    private static readonly TimeSpan PoolerForgetsWithin = TimeSpan.FromSeconds(40);
    private static readonly TimeSpan TryEvery = TimeSpan.FromMilliseconds(500);

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellation)
    {
        try
        {
            return await ConnectAsync(address.Database, cancellation);
        }
        catch (PostgresException refused) when (SaysMissing(refused))
        {
            await CreateAsync(cancellation);
        }

        var giveUpAt = clock.ElapsedNow() + PoolerForgetsWithin;
        while (true)
        {
            try
            {
                return await ConnectAsync(address.Database, cancellation);
            }
            catch (NpgsqlException failure) when (IsPoolersMemory(failure) && clock.ElapsedNow() < giveUpAt)
            {
                await Task.Delay(TryEvery, clock, cancellation);
            }
        }
    }

    /// <summary>PgBouncer passes the server's words on under a code of its own.</summary>
    private bool SaysMissing(PostgresException refused) => refused.SqlState switch
    {
        PostgresErrorCodes.InvalidCatalogName => true,
        PostgresErrorCodes.ProtocolViolation =>
            refused.MessageText.Contains($"database \"{address.Database ?? address.Username}\" does not exist", StringComparison.Ordinal),
        _ => false,
    };

    private static bool IsPoolersMemory(NpgsqlException failure) =>
        failure.SqlState is PostgresErrorCodes.ProtocolViolation or PostgresErrorCodes.InvalidCatalogName
        || failure.InnerException is TimeoutException;

    private async Task CreateAsync(CancellationToken cancellation)
    {
        await using var server = await ConnectAsync("postgres", cancellation);
        using var quoting = new NpgsqlCommandBuilder();
        try
        {
            var name = quoting.QuoteIdentifier(address.Database ?? server.UserName ?? "");
            await new PostgresSession(server, cancellation).ExecuteAsync($"create database {name}");
        }
        catch (PostgresException raced) when (raced.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another process that started with this one has created it.
        }
    }

    private async Task<NpgsqlConnection> ConnectAsync(string? database, CancellationToken cancellation)
    {
        var settings = address.Unpooled();
        settings.Database = database;
        var connection = new NpgsqlConnection(settings.ConnectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
