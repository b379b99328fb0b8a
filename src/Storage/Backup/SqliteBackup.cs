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
        return !File.Exists(store)
            ? throw new InputException(
                $"There is no store in {Path.GetFullPath(dataDirectory)}. Give its folder with --data, or use --database.")
            : WholeFile.CreateAsync(file, async partial =>
            {
                await RunAsync(store, "vacuum into @file", partial);
                await VerifyAsync(partial, "The copy");
            });
    }

    /// <returns>Where the store that was there has been put, if there was one.</returns>
    public static async Task<string?> RestoreAsync(string file, string dataDirectory, bool replace)
    {
        if (!WholeFile.StartsWith(file, "SQLite format 3\0"u8))
        {
            throw new InputException($"{file} is not a backup of an SQLite store. A backup of PostgreSQL is restored with --database.");
        }

        if (new FileInfo(file + "-wal") is { Exists: true, Length: > 0 })
        {
            throw new InputException($"{file} is a store with changes in its -wal file, and not a backup. Make one with bsn admin backup.");
        }

        using var claim = DataFolder.Claim(dataDirectory);
        var store = Path.Combine(Path.GetFullPath(dataDirectory), SqliteDatabase.FileName);
        if (File.Exists(store) && !replace)
        {
            throw new InputException(
                $"{dataDirectory} holds a store already. Restore into a new folder, or add --replace to put that store aside.");
        }

        string? aside = null;
        var incoming = $"{store}.{Guid.NewGuid():N}.restored";
        await WholeFile.CreateAsync(incoming, async partial =>
        {
            await using (var target = File.OpenWrite(partial))
            await using (var source = File.OpenRead(file))
            {
                await source.CopyToAsync(target);
            }

            await VerifyAsync(partial, file);
        });

        // The old log belongs to the old store: beside the restored one it would corrupt it.
        foreach (var old in ((string[])["", "-wal", "-shm"]).Select(suffix => store + suffix).Where(File.Exists))
        {
            aside ??= Path.Combine(
                Path.GetDirectoryName(store)!, DateTime.UtcNow.ToString("'replaced-'yyyyMMdd-HHmmss-fff", CultureInfo.InvariantCulture));
            File.Move(old, Path.Combine(Directory.CreateDirectory(aside).FullName, Path.GetFileName(old)));
        }

        File.Move(incoming, store);
        return aside;
    }

    private static async Task VerifyAsync(string path, string name)
    {
        const string sql = """
            select iif((select count(*) from sqlite_schema where name in ('frames', 'subjects', 'alerts')) < 3,
                'it is not a BsnCloud store', (select integrity_check from pragma_integrity_check limit 1))
            """;
        if (await RunAsync(path, sql, name: name) is string verdict and not "ok")
        {
            throw new InputException($"{name} cannot be used: {verdict.ReplaceLineEndings(" ")}.");
        }
    }

    private static async Task<object?> RunAsync(string path, string sql, string file = "", string? name = null)
    {
        try
        {
            await using var connection = new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadWrite, Pooling = false }.ToString());
            await connection.OpenAsync();
            await using var command = new SqliteCommand(sql, connection);
            command.Parameters.AddWithValue("file", file);
            return await command.ExecuteScalarAsync();
        }
        catch (SqliteException failure)
        {
            throw new InputException($"{(name is null ? $"Cannot copy {path}" : $"{name} cannot be used")}: {failure.Message}", failure);
        }
    }
}
