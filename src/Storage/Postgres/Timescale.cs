using BsnCloud.Storage.Sql;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>
/// Turns the time series into hypertables. This runs at every start and not in a migration, because whether the server has
/// TimescaleDB can change during the life of a database.
/// </summary>
internal static class Timescale
{
    private static readonly Hypertable[] Series =
    [
        new("frames", "start_ms", TimeSpan.FromHours(4)),
        new("spans", "start_ms", TimeSpan.FromDays(30)),
        new("steps", "minute_ms", TimeSpan.FromDays(30)),
    ];

    /// <returns>The hypertables; none where the extension is missing or this user may not create it.</returns>
    public static async Task<IReadOnlyList<string>> EnsureAsync(SqlSession session)
    {
        if (!await HasExtensionAsync(session))
        {
            return [];
        }

        foreach (var (table, time, chunk) in Series)
        {
            await session.ExecuteAsync(
                $"""
                select create_hypertable('{table}', '{time}', chunk_time_interval => @chunk,
                    create_default_indexes => false, if_not_exists => true, migrate_data => true)
                """,
                null,
                ("chunk", (long)chunk.TotalMilliseconds));
        }

        return [.. Series.Select(series => series.Table)];
    }

    private static async Task<bool> HasExtensionAsync(SqlSession session)
    {
        var installed = await session.QueryAsync(
            "select (installed_version is not null)::int from pg_available_extensions where name = 'timescaledb'", row => row.Int32(0));
        if (installed is not [var isInstalled])
        {
            return false;
        }

        if (isInstalled == 1)
        {
            return true;
        }

        try
        {
            // Creating the extension without its library preloaded would end the connection.
            const string preloaded = "select 1 from pg_settings where name like 'timescaledb.%' and source <> 'session' limit 1";
            if ((await session.QueryAsync(preloaded, row => row.Int32(0))).Count == 0)
            {
                return false;
            }

            await session.ExecuteAsync("create extension if not exists timescaledb");
            return true;
        }
        catch (PostgresException refused) when (refused.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            return false;
        }
    }

    private sealed record Hypertable(string Table, string TimeColumn, TimeSpan Chunk);
}
