using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BsnCloud.Simulation.Load;

/// <summary><c>bsn serve</c> as a child process.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private const string Listening = "Listening on ";
    private const string VariablePrefix = "BSN_";
    private const int LogLinesKept = 200;

    private readonly ConcurrentQueue<string> log = new();
    private Uri[] urls = [];

    private ServiceProcess(Process process) => Process = process;

    public Process Process { get; }

    /// <summary>The last lines of its standard error.</summary>
    public string Log => string.Join('\n', log);

    internal Uri HttpUrl => urls.First(url => url.Scheme == "http");

    internal Uri MqttUrl => urls.First(url => url.Scheme == "mqtt");

    /// <summary>Ends once the service listens.</summary>
    /// <param name="program">The path of the assembly that is the <c>bsn</c> command.</param>
    /// <param name="keys">Its whole configuration. It travels in the environment, where other users cannot read a password.</param>
    public static async Task<ServiceProcess> StartAsync(
        string program, IReadOnlyDictionary<string, string?> keys, CancellationToken cancellation)
    {
        var process = new Process { StartInfo = StartInfo(program, keys) };
        process.Start();
        var service = new ServiceProcess(process);
        try
        {
            await service.WaitUntilListeningAsync(cancellation);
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

    private static ProcessStartInfo StartInfo(string program, IReadOnlyDictionary<string, string?> keys)
    {
        // The runtime lies in shared/Microsoft.NETCore.App/VERSION, under the folder of its host.
        var host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        var start = new ProcessStartInfo(host, [program, "serve"]) { RedirectStandardOutput = true, RedirectStandardError = true };

        var inherited = start.Environment.Keys.Where(name => name.StartsWith(VariablePrefix, StringComparison.OrdinalIgnoreCase)).ToList();
        foreach (var name in inherited)
        {
            start.Environment.Remove(name);
        }

        foreach (var (key, value) in keys.Where(pair => pair.Value is not null))
        {
            start.Environment[VariablePrefix + key.Replace(":", "__", StringComparison.Ordinal)] = value;
        }

        return start;
    }

    private async Task WaitUntilListeningAsync(CancellationToken cancellation)
    {
        Process.ErrorDataReceived += (_, line) => KeepLogLine(line.Data ?? "");
        Process.BeginErrorReadLine();

        var said = await Process.StandardOutput.ReadLineAsync(cancellation);
        if (said is null || !said.StartsWith(Listening, StringComparison.Ordinal))
        {
            await Process.WaitForExitAsync(cancellation);
            throw new IOException($"The service did not start. {Log}");
        }

        var addresses = said[Listening.Length..].Split(" and ");
        urls = Array.ConvertAll(addresses, address => new Uri(address));
    }

    private void KeepLogLine(string line)
    {
        log.Enqueue(line);
        if (log.Count > LogLinesKept)
        {
            log.TryDequeue(out _);
        }
    }
}
