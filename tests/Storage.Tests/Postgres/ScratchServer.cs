using Npgsql;

namespace BsnCloud.Storage.Tests.Postgres;

/// <summary>An empty database, the way to it, and an administrator's connection beside that way.</summary>
internal sealed class ScratchServer(string direct, PgBouncer? pooler) : IAsyncDisposable
{
    public string Direct => direct;

    public string Connection => pooler?.Connection ?? direct;

    public string Name => new NpgsqlConnectionStringBuilder(direct).Database!;

    public static async Task<ScratchServer> StartAsync(bool isPooled, params string[] poolerSettings)
    {
        var direct = await Servers.NewDatabaseAsync();
        var server = new ScratchServer(direct, isPooled ? await PgBouncer.StartAsync(direct, poolerSettings) : null);
        await server.AskAsync($"create database {server.Name}", "postgres");
        return server;
    }

    public async Task<object?> AskAsync(string sql, string? database = null)
    {
        var address = new NpgsqlConnectionStringBuilder(direct) { Database = database ?? Name, Pooling = false };
        await using var connection = new NpgsqlConnection(address.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        pooler?.Dispose();
        await Servers.DropDatabaseAsync(direct);
    }
}
