using System.Collections.Concurrent;
using System.Diagnostics;

namespace BsnCloud.Cli.Bench;

/// <summary><c>bsn serve</c> as a child process.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private const string Listening = "Listening on ";

    private readonly ConcurrentQueue<string> log = new();

    private ServiceProcess(Process process) => Process = process;

    public Process Process { get; }

    /// <summary>HTTP first, and then MQTT if it has any.</summary>
    public IReadOnlyList<Uri> Urls { get; private set; } = [];

    /// <summary>The last lines of its standard error.</summary>
    public string Log => string.Join('\n', log);

    /// <param name="keys">Its whole configuration. It travels in the environment, where other users cannot read a password.</param>
    public static async Task<ServiceProcess> StartAsync(IReadOnlyDictionary<string, string?> keys, CancellationToken cancellation)
    {
        var host = Path.GetFullPath(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        var start = new ProcessStartInfo(
            host, [typeof(ServiceProcess).Assembly.Location, "serve"])
        { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(name => name.StartsWith("BSN_", StringComparison.OrdinalIgnoreCase)).ToList().ForEach(name =>
            start.Environment.Remove(name));
        foreach (var (key, value) in keys.Where(pair => pair.Value is not null))
        {
            start.Environment["BSN_" + key.Replace(":", "__", StringComparison.Ordinal)] = value;
        }

        var service = new ServiceProcess(Process.Start(start)!);
        try
        {
            service.Process.ErrorDataReceived += (_, line) =>
            {
                service.log.Enqueue(line.Data ?? "");
                _ = service.log.Count > 200 && service.log.TryDequeue(out var _);
            };
            service.Process.BeginErrorReadLine();
            if (await service.Process.StandardOutput.ReadLineAsync(cancellation) is not { } said
                || !said.StartsWith(Listening, StringComparison.Ordinal))
            {
                await service.Process.WaitForExitAsync(cancellation);
                throw new IOException($"The service did not start. {service.Log}");
            }

            service.Urls = [.. said[Listening.Length..].Split(" and ").Select(url => new Uri(url))];
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    /// <summary>Kills it.</summary>
    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
    }
}
