using BsnCloud.Domain.Access;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Postgres;

namespace BsnCloud.Cli.Bench;

/// <summary>A store that exists for one run.</summary>
internal sealed class ScratchStore(string folder, string? connection, Database database) : IAsyncDisposable
{
    public string Folder => folder;

    public string? Connection => connection;

    public Database Database => database;

    public static async Task<ScratchStore> CreateAsync(string? server, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("bsn-bench").FullName;
        var connection = server is null ? null : ScratchDatabase.On(server);
        return new ScratchStore(folder, connection, await Database.OpenAsync(folder, connection, TimeProvider.System, cancellation));
    }

    /// <returns>A reader's key, and one for each gateway.</returns>
    public async Task<(string Reader, List<string> Gateways)> FillAsync(
        IEnumerable<string> subjects, int gateways, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var (owner, now) = ((await db.EnsureOrganizationAsync("Benchmark", cancellation)).Id, DateTimeOffset.UtcNow);
        var keys = Enumerable.Range(0, gateways + 1)
            .Select(index => ApiKey.Issue(owner, "Benchmark", index == 0 ? Role.Reader : Role.Gateway, now)).ToList();
        db.AddRange(keys.Select(issued => issued.Key));
        db.AddRange(subjects.Select(id => new Subject { OrganizationId = owner, Id = id, Name = "Simulated", CreatedAt = now }));
        await db.SaveChangesAsync(cancellation);
        return (keys[0].Secret, [.. keys.Skip(1).Select(issued => issued.Secret)]);
    }

    public async ValueTask DisposeAsync()
    {
        await database.DisposeAsync();
        await (connection is null ? Task.CompletedTask : ScratchDatabase.DropAsync(connection));
        Directory.Delete(folder, recursive: true);
    }
}
