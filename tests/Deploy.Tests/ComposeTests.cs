using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace BsnCloud.Deploy.Tests;

public class ComposeTests
{
    private static readonly Dictionary<string, ComposeService> Services = Read();

    [Fact]
    public void Images_are_pinned_and_the_program_is_not_root()
    {
        Assert.All(Services.Values.Select(service => service.Image)
            .Concat(Dockerfile.All("FROM")), image => Assert.Matches(@":[0-9]+\.[0-9]+\.[0-9]+", image));
        Assert.Matches("^[1-9][0-9]*:", Dockerfile.All("USER").Single());
        Assert.All(Services.Values.SelectMany(service => service.DependsOn.Keys), needed => Assert.NotEmpty(Services[needed].Healthcheck));
    }

    [Fact]
    public Task The_image_copies_what_exists_and_its_own_command_starts()
    {
        var sources = Dockerfile.All("COPY").Where(line => !line.StartsWith("--from", StringComparison.Ordinal))
            .SelectMany(line => line.Split(' ')[..^1]);
        Assert.All(sources, source => Assert.True(Path.Exists(Path.Combine(Repository.Root, source)), source));
        Assert.Equal([typeof(Cli.BsnCommand).Assembly.GetName().Name!], Dockerfile.List("ENTRYPOINT"));
        var port = int.Parse(Dockerfile.All("EXPOSE").Single(), provider: null);
        var container = new Container(Dockerfile.List("CMD"), Dockerfile.VariablesWith([]), [port], [new Probe(port, "/health/ready")]);
        return container.VerifyAsync(database: "", bus: "");
    }

    [Fact]
    public async Task The_program_starts_with_each_services_settings_and_answers_its_health_check()
    {
        var bus = await Servers.BusAsync();
        var database = await Servers.NewDatabaseAsync();
        foreach (var service in Services.Values.Where(service => service.Build is not null))
        {
            Assert.EndsWith(typeof(Cli.BsnCommand).Assembly.GetName().Version!.ToString(3), service.Image);
            Assert.Equal(
                service.Secrets.Select(name => $"/run/secrets/{name}"),
                service.Environment.Values.Where(value => value.StartsWith('/')).Order());
            var check = ((List<object>)service.Healthcheck["test"])[^1].ToString()!;
            var probe = Regex.Match(check, @"/dev/tcp/127\.0\.0\.1/([0-9]+) .*GET (\S+)").Groups;
            await new Container(
                service.Command,
                Dockerfile.VariablesWith(service.Environment),
                service.Ports.ConvertAll(mapping => int.Parse(mapping.Split(':')[^1], provider: null)),
                [new Probe(int.Parse(probe[1].ValueSpan, provider: null), probe[2].Value)]).VerifyAsync(database, bus);
        }

        await Servers.DropDatabaseAsync(database);
    }

    [Fact]
    public async Task The_systemd_unit_uses_flags_that_exist_and_the_example_settings_can_be_read()
    {
        var folder = Path.Combine(Repository.Root, "deploy", "systemd");
        var words = File.ReadLines(Path.Combine(folder, "bsn-gateway.service"))
            .Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal)).Split(' ');
        var help = (await Bsn.RunAsync(words[1], "--help")).Output;
        Assert.All(words.Where(word => word.StartsWith("--", StringComparison.Ordinal)), flag => Assert.Contains($"  {flag} ", help));
        Assert.All(Gateway.Running.SettingsFile.Read(Path.Combine(folder, "gateway.json")).Inputs, Gateway.Inputs.InputRules.Check);
    }

    [Fact]
    public void The_manuals_gateway_configuration_is_valid()
    {
        var file = Path.GetTempFileName();
        File.WriteAllText(file, File.ReadAllText(Path.Combine(Repository.Root, "docs", "gateway.md")).Split("```json")[1].Split("```")[0]);
        var settings = Gateway.Running.SettingsFile.Read(file);
        File.Delete(file);
        settings.Check();
        Assert.Equal((3, true), (settings.Inputs.Count, settings.Subjects.Single().Edge));
    }

    private static Dictionary<string, ComposeService> Read()
    {
        using var file = File.OpenText(Path.Combine(Repository.Root, "deploy", "docker-compose.yml"));
        var merged = new Deserializer().Deserialize<Dictionary<string, object>>(new MergingParser(new Parser(file)));
        return new DeserializerBuilder().WithNamingConvention(UnderscoredNamingConvention.Instance).Build()
            .Deserialize<Dictionary<string, ComposeService>>(new SerializerBuilder().Build().Serialize(merged["services"]));
    }

    /// <summary>The part of the Compose specification that is in use. Reading fails on any other key.</summary>
    private sealed class ComposeService
    {
        public string Image { get; set; } = "";
        public string? Build { get; set; }
        public List<string> Command { get; set; } = [];
        public Dictionary<string, string> Environment { get; set; } = [];
        public List<string> Ports { get; set; } = [];
        public List<string> Secrets { get; set; } = [];
        public Dictionary<string, object> DependsOn { get; set; } = [];
        public Dictionary<string, object> Healthcheck { get; set; } = [];
        public Dictionary<string, int>? Deploy { get; set; }
        public string? Restart { get; set; }
        public string? StopGracePeriod { get; set; }
        public string? Hostname { get; set; }
        public string? ShmSize { get; set; }
        public bool ReadOnly { get; set; }
        public List<string>? Tmpfs { get; set; }
        public List<string>? CapDrop { get; set; }
        public List<string>? SecurityOpt { get; set; }
        public List<string>? Volumes { get; set; }
    }
}
