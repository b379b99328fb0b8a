using BsnCloud.Storage;

namespace BsnCloud.Tests.Support.Api;

/// <summary>Takes and gives back room in a SQLite store.</summary>
public static class Filler
{
    public static async Task FillToAsync(this Database database, double megabytes)
    {
        var bytes = (long)(megabytes * 1e6) - await database.SizeAsync(default);
        await database.RunAsync("create table if not exists filler (bytes blob)");
        await database.RunAsync($"insert into filler values (zeroblob({bytes}))");
    }

    public static Task EmptyFillerAsync(this Database database) => database.RunAsync("delete from filler");

    /// <summary>On the connection that commits frames.</summary>
    public static Task RunAsync(this Database database, string sql) => database.WriteAsync(session => session.ExecuteAsync(sql), default);
}
