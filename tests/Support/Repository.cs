namespace BsnCloud.Tests.Support;

public static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A file of the real recordings, which are not part of the project. Skips the test without them.</summary>
    public static string SharedData(string path)
    {
        var full = Path.GetFullPath(
            Path.Combine(Environment.GetEnvironmentVariable("BSN_TEST_DATA") ?? Path.Combine(Root, "..", "shared"), path));
        Assert.SkipUnless(Path.Exists(full), $"This test needs real recordings: set BSN_TEST_DATA to the folder that holds {path}.");
        return full;
    }

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "BsnCloud.sln")) ? folder.FullName : Find(folder.Parent!);
}
