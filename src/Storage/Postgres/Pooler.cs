using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>Finds out whether a pooler such as PgBouncer stands between this process and the server.</summary>
internal static class Pooler
{
    private const int Turns = 5;

    /// <summary>A pooler greets its client with a process id of its own making.</summary>
    public static async Task<bool> IsBetweenAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        await ServerProcessAsync(connection, cancellation) != connection.ProcessID;

    /// <summary>Whether clients take turns in the server's sessions, as in transaction mode, and so inherit what others have set.</summary>
    public static async Task<bool> SharesSessionsAsync(NpgsqlConnectionStringBuilder address, CancellationToken cancellation)
    {
        await using var first = new NpgsqlConnection(address.Unpooled().ConnectionString);
        await first.OpenAsync(cancellation);
        if (!await IsBetweenAsync(first, cancellation))
        {
            return false;
        }

        await using var second = new NpgsqlConnection(address.Unpooled().ConnectionString);
        await second.OpenAsync(cancellation);
        HashSet<int> ofFirst = [];
        HashSet<int> ofSecond = [];
        for (var turn = 0; turn < Turns; turn++)
        {
            ofFirst.Add(await ServerProcessAsync(first, cancellation));
            ofSecond.Add(await ServerProcessAsync(second, cancellation));
        }

        return ofFirst.Count > 1 || ofSecond.Count > 1 || ofFirst.Overlaps(ofSecond);
    }

    private static async Task<int> ServerProcessAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var ids = await new PostgresSession(connection, cancellation).QueryAsync("select pg_backend_pid()", row => row.Int32(0));
        return ids[0];
    }
}
