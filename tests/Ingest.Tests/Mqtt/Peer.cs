using System.ComponentModel;
using System.Diagnostics;

namespace BsnCloud.Ingest.Tests.Mqtt;

/// <summary>One of Debian's MQTT clients, running. Without it a test is skipped, but fails when CI is set.</summary>
internal sealed class Peer(Process process) : IDisposable
{
    /// <summary>The one that sees Debian's packages.</summary>
    private const string Python = "/usr/bin/python3";

    /// <summary>It only ends a test that has failed.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    private static readonly Lazy<bool> HasMosquitto = new(() => ExitCodeOf("mosquitto_pub", "--help") is not null);
    private static readonly Lazy<bool> HasPaho = new(() => ExitCodeOf(Python, "-c", "import paho.mqtt") == 0);

    public static Peer Mosquitto(string program, params string[] arguments)
    {
        Require(HasMosquitto.Value, "mosquitto-clients");
        return new Peer(Start(program, arguments));
    }

    public static Peer Paho(string script, params string[] arguments)
    {
        Require(HasPaho.Value, "python3-paho-mqtt");
        return new Peer(Start(Python, ["-u", "-c", script, .. arguments]));
    }

    public async Task<string?> ReadLineAsync() =>
        await process.StandardOutput.ReadLineAsync().WaitAsync(Limit) ?? await process.StandardError.ReadToEndAsync();

    /// <summary>Its exit code, and what it has printed that was not read yet.</summary>
    public async Task<(int ExitCode, string Output)> EndAsync()
    {
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(Limit);
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(printed).Trim());
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private static Process Start(string program, string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    private static int? ExitCodeOf(string program, params string[] arguments)
    {
        try
        {
            using var probe = Start(program, arguments);
            probe.StandardOutput.ReadToEnd();
            probe.WaitForExit();
            return probe.ExitCode;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static void Require(bool available, string package)
    {
        var reason = $"There is no {package}: install it, or run ./test as root on Debian.";
        Assert.True(available || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), reason);
        Assert.SkipUnless(available, reason);
    }
}
