using BsnCloud.Domain.Access;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Postgres;

namespace BsnCloud.Simulation.Load;

/// <summary>The secrets of a reader's key, and of one for each gateway.</summary>
internal sealed record BenchKeys(string Reader, IReadOnlyList<string> Gateways);

/// <summary>A store that exists for one run.</summary>
internal sealed class ScratchStore(string folder, string? connection, Database database, TimeProvider clock) : IAsyncDisposable
{
    public string Folder => folder;

    public string? Connection => connection;

    public Database Database => database;

    /// <param name="server">A PostgreSQL server; null for SQLite.</param>
    public static async Task<ScratchStore> CreateAsync(string? server, TimeProvider clock, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("bsn-bench").FullName;
        var connection = server is null ? null : ScratchDatabase.On(server);
        var database = await Database.OpenAsync(folder, connection, clock, cancellation);
        return new ScratchStore(folder, connection, database, clock);
    }

    public async Task<BenchKeys> FillAsync(IEnumerable<string> subjects, int gateways, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var owner = await db.EnsureOrganizationAsync("Benchmark", cancellation);
        var now = clock.GetUtcNow();

        var readerKey = AddKey(Role.Reader);
        var gatewayKeys = new List<string>();
        for (var gateway = 0; gateway < gateways; gateway++)
        {
            gatewayKeys.Add(AddKey(Role.Gateway));
        }

        db.AddRange(subjects.Select(id => new Subject { OrganizationId = owner.Id, Id = id, Name = "Simulated", CreatedAt = now }));
        await db.SaveChangesAsync(cancellation);
        return new BenchKeys(readerKey, gatewayKeys);

        string AddKey(string role)
        {
            var (key, secret) = ApiKey.Issue(owner.Id, "Benchmark", role, now);
            db.Add(key);
            return secret;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await database.DisposeAsync();
        if (connection is not null)
        {
            await ScratchDatabase.DropAsync(connection);
        }

        Directory.Delete(folder, recursive: true);
    }
}
