using System.Text.RegularExpressions;

namespace BsnCloud.Architecture.Tests;

public partial class GuideTests
{
    [Fact]
    public void Every_path_in_the_architecture_page_exists()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md"));
        var paths = SourcePath().Matches(page).Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.True(Path.Exists(Path.Combine(Repository.Root, "src", path)), path));
    }

    [GeneratedRegex(@"`([A-Z]\w+/[\w/.]+)`")]
    private static partial Regex SourcePath();
}
