using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>A database for a benchmark or a test, beside whatever else its server holds.</summary>
public static class ScratchDatabase
{
    private const string Prefix = "bsn_scratch_";

    /// <summary>The connection string of a new database, which opening creates.</summary>
    public static string On(string server)
    {
        var address = PostgresAddress.Parse(server);
        address.Database = $"{Prefix}{Guid.NewGuid():N}";
        return address.ConnectionString;
    }

    public static async Task DropAsync(string connection)
    {
        var address = PostgresAddress.Parse(connection);
        var name = Guid.Parse(address.Database![Prefix.Length..]);
        address.Database = "postgres";
        address.Pooling = false;
        await using var server = new NpgsqlConnection(address.ConnectionString);
        await server.OpenAsync();
        await using var drop = new NpgsqlCommand($"drop database if exists {Prefix}{name:N} with (force)", server);
        await drop.ExecuteNonQueryAsync();
    }
}
