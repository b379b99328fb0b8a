using System.Globalization;
using BsnCloud.Domain;
using BsnCloud.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace BsnCloud.Storage.Backup;

/// <summary>A backup of the one-machine store is itself an SQLite database.</summary>
public static class SqliteBackup
{
    /// <summary>
    /// Copies one moment of the store while the service goes on writing. Free pages, which may hold erased data, are left out.
    /// </summary>
    public static Task WriteAsync(string dataDirectory, string file)
    {
        var store = Path.Combine(dataDirectory, SqliteDatabase.FileName);
        if (!File.Exists(store))
        {
            throw new InputException(
                $"There is no store in {Path.GetFullPath(dataDirectory)}. Give its folder with --data, or use --database.");
        }

        return WholeFile.CreateAsync(file, async partial =>
        {
            await VacuumAsync(store, into: partial);
            await VerifyAsync(partial, "The copy");
        });
    }

    /// <returns>Where the store that was there has been put, if there was one.</returns>
    public static async Task<string?> RestoreAsync(string file, string dataDirectory, bool replace, TimeProvider clock)
    {
        RequireBackup(file);
        using var claim = DataFolder.Claim(dataDirectory);
        var folder = Path.GetFullPath(dataDirectory);
        var store = Path.Combine(folder, SqliteDatabase.FileName);
        if (File.Exists(store) && !replace)
        {
            throw new InputException(
                $"{dataDirectory} holds a store already. Restore into a new folder, or add --replace to put that store aside.");
        }

        var incoming = $"{store}.{Guid.NewGuid():N}.restored";
        await WholeFile.CreateAsync(incoming, async partial =>
        {
            await CopyAsync(file, into: partial);
            await VerifyAsync(partial, file);
        });

        var aside = PutStoreAside(folder, clock);
        File.Move(incoming, store);
        return aside;
    }

    private static void RequireBackup(string file)
    {
        if (!WholeFile.StartsWith(file, "SQLite format 3\0"u8))
        {
            throw new InputException($"{file} is not a backup of an SQLite store. A backup of PostgreSQL is restored with --database.");
        }

        if (new FileInfo(file + "-wal") is { Exists: true, Length: > 0 })
        {
            throw new InputException($"{file} is a store with changes in its -wal file, and not a backup. Make one with bsn admin backup.");
        }
    }

    /// <summary>The old log goes with the old store: beside the restored one it would corrupt it.</summary>
    /// <returns>The new folder that holds them; null when there was nothing to move.</returns>
    private static string? PutStoreAside(string folder, TimeProvider clock)
    {
        string[] names = [SqliteDatabase.FileName, $"{SqliteDatabase.FileName}-wal", $"{SqliteDatabase.FileName}-shm"];
        var present = Array.FindAll(names, name => File.Exists(Path.Combine(folder, name)));
        if (present.Length == 0)
        {
            return null;
        }

        var aside = Path.Combine(folder, clock.GetUtcNow().ToString("'replaced-'yyyyMMdd-HHmmss-fff", CultureInfo.InvariantCulture));
        Directory.CreateDirectory(aside);
        foreach (var name in present)
        {
            File.Move(Path.Combine(folder, name), Path.Combine(aside, name));
        }

        return aside;
    }

    private static async Task CopyAsync(string file, string into)
    {
        await using var target = File.OpenWrite(into);
        await using var source = File.OpenRead(file);
        await source.CopyToAsync(target);
    }

    private static async Task VacuumAsync(string store, string into)
    {
        try
        {
            await RunAsync(store, "vacuum into @file", new SqliteParameter("file", into));
        }
        catch (SqliteException failure)
        {
            throw new InputException($"Cannot copy {store}: {failure.Message}", failure);
        }
    }

    /// <param name="name">What a message calls the file.</param>
    private static async Task VerifyAsync(string path, string name)
    {
        const string sql = """
            select iif((select count(*) from sqlite_schema where name in ('frames', 'subjects', 'alerts')) < 3,
                'it is not a BsnCloud store', (select integrity_check from pragma_integrity_check limit 1))
            """;
        try
        {
            if (await RunAsync(path, sql) is string verdict and not "ok")
            {
                throw new InputException($"{name} cannot be used: {verdict.ReplaceLineEndings(" ")}.");
            }
        }
        catch (SqliteException failure)
        {
            throw new InputException($"{name} cannot be used: {failure.Message}", failure);
        }
    }

    private static async Task<object?> RunAsync(string path, string sql, params SqliteParameter[] parameters)
    {
        var address = new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadWrite, Pooling = false };
        await using var connection = new SqliteConnection(address.ToString());
        await connection.OpenAsync();
        await using var command = new SqliteCommand(sql, connection);
        command.Parameters.AddRange(parameters);
        return await command.ExecuteScalarAsync();
    }
}
