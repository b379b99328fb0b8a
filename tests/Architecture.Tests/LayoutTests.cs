namespace BsnCloud.Architecture.Tests;

/// <summary>Holds the projects to the table in docs/architecture.md.</summary>
public class LayoutTests
{
    private static readonly string[] Service = ["Domain", "Storage", "Messaging"];

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Domain"] = [],
        ["Recognition"] = ["Domain"],
        ["Recordings"] = ["Domain"],
        ["Storage"] = ["Domain"],
        ["Messaging"] = ["Domain"],
        ["Ingest"] = Service,
        ["Inference"] = [.. Service, "Recognition"],
        ["Alerting"] = Service,
        ["Api"] = [.. Service, "Alerting"],
        ["Hospital"] = [.. Service, "Alerting", "Api"],
        ["Gateway"] = ["Domain", "Recognition", "Recordings"],
        ["Simulation"] = ["Domain", "Recognition", "Storage"],
        ["Evaluation"] = ["Domain", "Recognition", "Recordings"],
        ["Cli"] = [.. Project.All.Select(project => project.Name)],
    };

    public static TheoryData<string> Projects => [.. Project.All.Select(project => project.Name)];

    [Fact]
    public void The_table_names_every_project() => Assert.Equal(MayUse.Keys.Order(), Project.All.Select(project => project.Name).Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_what_the_table_allows(string name) => Assert.Empty(new Project(name).Uses.Except(MayUse[name]));

    [Theory]
    [InlineData("Domain")]
    [InlineData("Recognition")]
    public void It_does_no_input_or_output(string name)
    {
        string[] outside = ["System.IO.File", "System.IO.Directory", "System.Console", "System.Net.Http", "System.Net.Sockets.Socket"];
        Assert.DoesNotContain(
            new Project(name).MentionedTypes(), type => outside.Any(banned => type.StartsWith(banned, StringComparison.Ordinal)));
    }

    [Fact]
    public void Recognition_has_no_clock() => Assert.DoesNotContain("System.TimeProvider", new Project("Recognition").MentionedTypes());

    [Theory]
    [InlineData("MassTransit.IBus", "Messaging")]
    [InlineData("BsnCloud.Storage.Alerts.AlertStore", "Alerting")]
    public void One_project_alone_knows(string type, string owner)
    {
        var knowing = Project.All.Where(project => project.MentionedTypes().Contains(type));
        Assert.Equal([owner], knowing.Select(project => project.Name));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Test_folders_mirror_the_sources(string name)
    {
        var tests = Path.Combine(Repository.Root, "tests", $"{name}.Tests");
        var files = Directory.Exists(tests) ? Project.SourcesUnder(tests) : [];
        var folders = files.Select(file => Path.GetRelativePath(tests, Path.GetDirectoryName(file)!)).Distinct();
        Assert.All(folders.Except(["Fixtures"]), folder => Assert.True(Directory.Exists(Path.Combine(new Project(name).Folder, folder))));
    }
}
