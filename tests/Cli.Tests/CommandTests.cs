using System.CommandLine;
using System.Net;
using System.Net.Sockets;

namespace BsnCloud.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("bsn-command").FullName;

    public static TheoryData<string> Commands => [.. BsnCommand.Build(TimeProvider.System).Subcommands.SelectMany(Leaves)];

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Every_command_has_help_with_an_example(string command)
    {
        var result = await Bsn.RunAsync([.. command.Split(' '), "--help"]);

        Assert.Equal(0, result.ExitCode);
        Assert.Matches($@"Examples?:\s+.*bsn {command}", result.Output);
    }

    [Theory]
    [InlineData("--urls http://127.0.0.1:{busy}", "address already in use")]
    [InlineData("--mqtt mqtt://127.0.0.1:{busy}", "address already in use")]
    [InlineData("--urls example.org", "is not an address to listen on")]
    [InlineData("--urls https://127.0.0.1:0", "Tls:Certificate")]
    [InlineData("--data {file}/data", "Cannot write to the data folder")]
    [InlineData("--database postgres://bsn:secret@127.0.0.1:{closed}/bsn", "Cannot open the database bsn at 127.0.0.1")]
    [InlineData("--bus rabbit", "must be a URL")]
    [InlineData("--roles api", "needs --database and --bus")]
    [InlineData("--roles api,web", "'web' is not a role")]
    [InlineData("--set Retention:RawDays=long", "Retention:RawDays")]
    [InlineData("--config {file}", "Cannot read the configuration file")]
    public async Task What_keeps_the_service_from_starting_is_one_clear_line(string flags, string words)
    {
        using var busy = new TcpListener(IPAddress.Loopback, 0);
        busy.Start();
        var file = Path.Combine(folder, "file");
        await File.WriteAllTextAsync(file, "not JSON");
        var given = flags.Replace("{busy}", $"{((IPEndPoint)busy.LocalEndpoint).Port}").Replace("{closed}", $"{Servers.FreePort()}")
            .Replace("{file}", file);
        using var process = System.Diagnostics.Process.Start(
            Bsn.StartInfo(["serve", "--set", $"Data={folder}", "--set", "Urls=http://127.0.0.1:0", .. given.Split(' ')]))!;

        var error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Equal(1, process.ExitCode);
        Assert.Contains(words, Assert.Single(error.Trim().Split('\n')));
        Assert.DoesNotContain("secret", error);
    }

    [Fact]
    public async Task A_short_benchmark_gets_every_frame_and_fall_through()
    {
        var result = await Bsn.RunAsync(
            "bench", "--subjects", "200", "--seconds", "8", "--warm-up", "6", "--transport", "mqtt", "--encoding", "json");

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Matches(@"Refused +0 frames/s", result.Output);
        Assert.Matches(@"; ([1-9]\d*) of \1 falls alerted", result.Output);
        Assert.Matches(@"Bare insert +[1-9]", result.Output);
    }

    private static IEnumerable<string> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [command.Name] : command.Subcommands.SelectMany(Leaves).Select(leaf => $"{command.Name} {leaf}");
}
