using System.Diagnostics;
using BsnCloud.Cli;
using BsnCloud.Simulation.Load;

namespace BsnCloud.Fault.Tests;

/// <summary>Real <c>bsn serve</c> processes on one store. Each keeps its port when it is started again.</summary>
internal sealed class Cluster(string? database, string? bus) : IAsyncDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("bsn-cluster").FullName;
    private readonly Dictionary<string, (string Roles, int Port, ServiceProcess? Process)> members = [];

    public string Key { get; private set; } = "";

    public string UrlOf(string name) => $"http://127.0.0.1:{members[name].Port}";

    /// <summary>Starts them all at once, so that they also race to create the store.</summary>
    public async Task StartAsync(params (string Name, string Roles)[] wanted)
    {
        Array.ForEach(wanted, member => members[member.Name] = (member.Roles, Servers.FreePort(), null));
        await Task.WhenAll(wanted.Select(member => StartAsync(member.Name)));
        var created = await Bsn.RunAsync(["admin", "create-key", "--organization", "Home", "--role", "admin", "--data", folder,
            .. database is null ? [] : new[] { "--database", database }]);
        Key = created.Output.Trim();
    }

    public async Task StartAsync(string name)
    {
        var (roles, port, _) = members[name];
        var keys = new Dictionary<string, string?>
        {
            ["Data"] = folder,
            ["Database"] = database,
            ["Bus"] = bus,
            ["Roles"] = roles,
            ["Urls"] = UrlOf(name),
            ["Inference:CheckpointSeconds"] = "5",
        };
        var process = await ServiceProcess.StartAsync(BsnCommand.AssemblyPath, keys, default);
        lock (members)
        {
            members[name] = (roles, port, process);
        }
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill(string name) => members[name].Process!.Dispose();

    public async Task SignalAsync(string name, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {members[name].Process!.Process.Id}"]);
        await kill.WaitForExitAsync();
        Assert.Equal(0, kill.ExitCode);
    }

    public async Task<int> StopAsync(string name)
    {
        await SignalAsync(name, "TERM");
        await members[name].Process!.Process.WaitForExitAsync();
        return members[name].Process!.Process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (name, member) in members)
        {
            member.Process?.Dispose();
            TestContext.Current.TestOutputHelper?.WriteLine($"--- {name}\n{member.Process?.Log}");
        }

        await (database is null ? Task.CompletedTask : Servers.DropDatabaseAsync(database));
        Directory.Delete(folder, recursive: true);
    }
}
