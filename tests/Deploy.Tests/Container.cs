using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BsnCloud.Deploy.Tests;

/// <summary>What a deployment file asks of the program. No engine is needed to see whether the program does it.</summary>
internal sealed partial record Container(
    List<string> Arguments, Dictionary<string, string> Variables, List<int> Ports, List<(int Port, string Path)> Probes)
{
    /// <summary>Runs the command as a process, with real servers and with loopback ports in place of the container's.</summary>
    public async Task VerifyAsync(string database, string bus)
    {
        using var tls = new TestCertificate();
        var data = Directory.CreateTempSubdirectory("bsn-test");
        var moved = new Dictionary<int, int>();
        string Local(string text) => Address().Replace(text, match =>
            $"://127.0.0.1:{moved[int.Parse(match.Groups[1].ValueSpan, provider: null)] = Servers.FreePort()}");
        var start = Bsn.StartInfo(Arguments.ConvertAll(Local));
        var help = (await Bsn.RunAsync("serve", "--help")).Output;
        foreach (var (name, value) in Variables.Where(variable => variable.Key.StartsWith("BSN_", StringComparison.Ordinal)))
        {
            await (help.Contains($"[{name}]", StringComparison.Ordinal) ? Task.CompletedTask : IsReadAsync(name, tls, data.FullName));
            start.Environment[name] = name switch
            {
                "BSN_DATA" => data.FullName,
                "BSN_DATABASE" => database,
                "BSN_BUS" => bus,
                "BSN_Tls__Certificate" => tls.Certificate,
                "BSN_Tls__Key" => tls.Key,
                _ => Local(value),
            };
        }

        using var process = Process.Start(start)!;
        try
        {
            var errors = process.StandardError.ReadToEndAsync();
            string? line;
            while ((line = await process.StandardOutput.ReadLineAsync()) is not null
                && !line.StartsWith("Listening on", StringComparison.Ordinal))
            {
            }

            Assert.True(line is not null, line is null ? await errors : "");
            Assert.All(Ports, port => Assert.Contains($":{moved[port]}", line));
            using var http = new HttpClient();
            foreach (var (port, path) in Probes)
            {
                await Eventually.TrueAsync(async () => await http.GetAsync($"http://127.0.0.1:{moved[port]}{path}") is
                { IsSuccessStatusCode: true, Content.Headers.ContentType.MediaType: "application/json" });
            }
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
            data.Delete(recursive: true);
        }
    }

    /// <summary>A key that the program does not know would be ignored, so nonsense in it must stop the start.</summary>
    private static async Task IsReadAsync(string variable, TestCertificate tls, string data)
    {
        var result = await Bsn.RunAsync(
            "serve", "--data", data, "--urls", "https://127.0.0.1:0", "--set", $"Tls:Certificate={tls.Certificate}", "--set",
            $"Tls:Key={tls.Key}",
            "--set", $"{variable[4..].Replace("__", ":", StringComparison.Ordinal)}=nonsense").WaitAsync(TimeSpan.FromSeconds(90));
        Assert.Contains("nonsense", result.Error);
    }

    [GeneratedRegex(@"://(?:0\.0\.0\.0|127\.0\.0\.1):([0-9]+)")]
    private static partial Regex Address();
}
