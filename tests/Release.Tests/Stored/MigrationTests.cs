using System.Security.Cryptography;
using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Stored;

public class MigrationTests
{
    /// <summary>A store that has applied a migration never gets the edit, and so would differ from a new one.</summary>
    [Theory]
    [ClassData<EveryRelease>]
    public void A_released_migration_is_never_edited(string version)
    {
        var migrations = new Fixtures(version).Json("release.json").GetProperty("migrations").EnumerateObject().ToList();

        var edited = migrations.Where(migration => HashOf(migration.Name) != migration.Value.GetString());

        Assert.NotEmpty(migrations);
        Breaks.AssertNone(edited.Select(migration => $"{migration.Name} has changed. Undo that, and run tools/add-migration."));
    }

    private static string HashOf(string path) =>
        Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Path.Combine(Repository.Root, path))));
}
