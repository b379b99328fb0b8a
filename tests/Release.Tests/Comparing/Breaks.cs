namespace BsnCloud.Release.Tests.Comparing;

internal static class Breaks
{
    /// <summary>Fails with every break in full, where <c>Assert.Empty</c> would cut the list short.</summary>
    public static void AssertNone(IEnumerable<string> breaks)
    {
        var found = breaks.ToList();
        Assert.True(found.Count == 0, $"A promise of docs/releases.md is broken:\n{string.Join('\n', found)}");
    }
}
