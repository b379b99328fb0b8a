using System.Diagnostics;
using System.Text.RegularExpressions;
using Xunit.Sdk;

namespace BsnCloud.Deploy.Tests;

internal sealed record Probe(int Port, string Path);

/// <summary>What a deployment file asks of the program. No engine is needed to see whether the program does it.</summary>
internal sealed partial class Container(List<string> arguments, Dictionary<string, string> variables, List<int> ports, List<Probe> probes)
{
    /// <summary>The loopback port that stands in for each of the container's.</summary>
    private readonly Dictionary<int, int> localPorts = [];

    /// <summary>Runs the command as a process, with real servers and with loopback ports in place of the container's.</summary>
    public async Task VerifyAsync(string database, string bus)
    {
        using var tls = new TestCertificate();
        var data = Directory.CreateTempSubdirectory("bsn-test");
        var start = await StartInfoAsync(database, bus, tls, data.FullName);
        using var process = Process.Start(start)!;
        try
        {
            var listening = await ListeningLineAsync(process);
            Assert.All(ports, port => Assert.Contains($":{localPorts[port]}", listening));
            using var http = new HttpClient();
            foreach (var (port, path) in probes)
            {
                await Eventually.TrueAsync(() => AnswersInJsonAsync(http, $"http://127.0.0.1:{localPorts[port]}{path}"));
            }
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
            data.Delete(recursive: true);
        }
    }

    private static async Task<string> ListeningLineAsync(Process process)
    {
        var errors = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("Listening on", StringComparison.Ordinal))
            {
                return line;
            }
        }

        throw FailException.ForFailure(await errors);
    }

    private static async Task<bool> AnswersInJsonAsync(HttpClient http, string url)
    {
        using var response = await http.GetAsync(url);
        return response.IsSuccessStatusCode && response.Content.Headers.ContentType?.MediaType == "application/json";
    }

    private async Task<ProcessStartInfo> StartInfoAsync(string database, string bus, TestCertificate tls, string data)
    {
        var start = Bsn.StartInfo(arguments.ConvertAll(OnLoopback));
        var help = (await Bsn.RunAsync("serve", "--help")).Output;
        foreach (var (name, value) in variables.Where(variable => variable.Key.StartsWith("BSN_", StringComparison.Ordinal)))
        {
            var isFlag = help.Contains($"[{name}]", StringComparison.Ordinal);
            if (!isFlag)
            {
                await IsReadAsync(name, tls, data);
            }

            start.Environment[name] = name switch
            {
                "BSN_DATA" => data,
                "BSN_DATABASE" => database,
                "BSN_BUS" => bus,
                "BSN_Tls__Certificate" => tls.Certificate,
                "BSN_Tls__Key" => tls.Key,

                // What the operator may leave out: an optional secret, or a variable that is empty by default.
                _ when value is null || value.EndsWith(":-}", StringComparison.Ordinal) => "",
                _ => OnLoopback(value),
            };
        }

        return start;
    }

    private string OnLoopback(string text) => Address().Replace(text, match =>
    {
        var port = int.Parse(match.Groups[1].ValueSpan, provider: null);
        localPorts[port] = Servers.FreePort();
        return $"://127.0.0.1:{localPorts[port]}";
    });

    /// <summary>A key that the program does not know would be ignored, so nonsense in it must stop the start.</summary>
    private static async Task IsReadAsync(string variable, TestCertificate tls, string data)
    {
        var result = await Bsn.RunAsync(
            "serve", "--data", data, "--urls", "https://127.0.0.1:0", "--set", $"Tls:Certificate={tls.Certificate}", "--set",
            $"Tls:Key={tls.Key}",
            "--set", $"{variable[4..].Replace("__", ":", StringComparison.Ordinal)}=nonsense").WaitAsync(TimeSpan.FromSeconds(90));

        // A secret is never quoted.
        Assert.Contains(variable == "BSN_Heartbeat__Url" ? "Heartbeat:Url must" : "nonsense", result.Error);
    }

    [GeneratedRegex(@"://(?:0\.0\.0\.0|127\.0\.0\.1):([0-9]+)")]
    private static partial Regex Address();
}
