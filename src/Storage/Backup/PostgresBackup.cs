using System.Net.Sockets;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Storage.Postgres;
using Npgsql;

namespace BsnCloud.Storage.Backup;

/// <summary>A backup in <c>pg_dump</c>'s custom format, and the steps that TimescaleDB needs around its restore.</summary>
/// <param name="toolFolder">Where <c>pg_dump</c> and <c>pg_restore</c> are; null to search the path.</param>
public sealed class PostgresBackup(string connection, string? toolFolder, TimeProvider clock)
{
    private readonly NpgsqlConnectionStringBuilder address = PostgresAddress.Parse(connection);

    private PostgresTool Tools => new(address, toolFolder);

    public async Task WriteAsync(string file, CancellationToken cancellation)
    {
        if (await AskAsync("select to_regclass('frames') is not null", cancellation) is not true)
        {
            throw new InputException($"The database {address.Database} holds no BsnCloud store.");
        }

        await RequireOwnSessionAsync(cancellation);
        await WholeFile.CreateAsync(file, async partial =>
        {
            await using var target = File.OpenWrite(partial);
            await Tools.RunAsync("pg_dump", ["--format=custom", "--no-password"], Stream.Null, target, cancellation);
        });
    }

    /// <summary>Restores, all or nothing, into a database that has no tables. It is created if need be.</summary>
    public async Task RestoreAsync(string file, CancellationToken cancellation)
    {
        if (!WholeFile.StartsWith(file, "PGDMP"u8))
        {
            throw new InputException($"{file} is not a backup of PostgreSQL. A backup of an SQLite store is restored with --data.");
        }

        var hasTimescale = await HoldsTimescaleAsync(file, cancellation);
        await RequireEmptyDatabaseAsync(cancellation);
        await RequireOwnSessionAsync(cancellation);
        if (hasTimescale)
        {
            await AskAsync("create extension if not exists timescaledb", cancellation);
            await AskAsync("select timescaledb_pre_restore()", cancellation);
        }

        try
        {
            // The empty name stands for PGDATABASE.
            string[] arguments = ["--dbname=", "--single-transaction", "--no-owner", "--no-privileges", "--no-comments", "--no-password"];
            await RunRestoreAsync(file, arguments, Stream.Null, cancellation);
        }
        finally
        {
            if (hasTimescale)
            {
                await AskAsync("select timescaledb_post_restore()", CancellationToken.None);
            }
            else
            {
                // A server that has gone away is reported as that, rather than by pg_restore's words.
                await AskAsync("select 1", CancellationToken.None);
            }
        }

        await AskAsync("analyze", cancellation);
    }

    private static bool IsUnusable(Exception failure) => Database.IsFailure(failure) || failure is SocketException;

    private async Task<bool> HoldsTimescaleAsync(string file, CancellationToken cancellation)
    {
        using var output = new MemoryStream();
        await RunRestoreAsync(file, ["--list"], output, cancellation);
        var contents = Encoding.UTF8.GetString(output.ToArray());
        return contents.Contains("EXTENSION - timescaledb", StringComparison.Ordinal);
    }

    private async Task RequireEmptyDatabaseAsync(CancellationToken cancellation)
    {
        try
        {
            await using var created = await new FirstContact(address, clock).OpenAsync(cancellation);
        }
        catch (Exception failure) when (IsUnusable(failure))
        {
            throw CannotUse(failure);
        }

        if (await AskAsync("select exists (select from pg_tables where schemaname = current_schema())", cancellation) is true)
        {
            throw new InputException(
                $"The database {address.Database} has tables. Restore into a new database, and point the service at that.");
        }
    }

    /// <summary>The client programs empty their session's search path, and whoever got that session next would find no table.</summary>
    private async Task RequireOwnSessionAsync(CancellationToken cancellation)
    {
        try
        {
            if (await Pooler.SharesSessionsAsync(address, cancellation))
            {
                throw new InputException(
                    $"{address.Host}:{address.Port} is a pooler in transaction mode. Give --database the address of PostgreSQL itself.");
            }
        }
        catch (Exception failure) when (IsUnusable(failure))
        {
            throw CannotUse(failure);
        }
    }

    private async Task RunRestoreAsync(string file, string[] arguments, Stream output, CancellationToken cancellation)
    {
        await using var source = File.OpenRead(file);
        await Tools.RunAsync("pg_restore", arguments, source, output, cancellation);
    }

    private async Task<object?> AskAsync(string sql, CancellationToken cancellation)
    {
        try
        {
            await using var session = new NpgsqlConnection(address.Unpooled().ConnectionString);
            await session.OpenAsync(cancellation);

            // Npgsql also reads lists of hosts, and a port behind a host; the client programs are told the one that answered.
            address.Host = session.Host;
            address.Port = session.Port;
            await using var command = new NpgsqlCommand(sql, session);
            return await command.ExecuteScalarAsync(cancellation);
        }
        catch (Exception failure) when (IsUnusable(failure))
        {
            throw CannotUse(failure);
        }
    }

    private InputException CannotUse(Exception failure)
    {
        var cause = failure.GetBaseException().Message.ReplaceLineEndings(" ");
        return new InputException($"Cannot use the database {address.Database} at {address.Host}:{address.Port}: {cause}", failure);
    }
}
