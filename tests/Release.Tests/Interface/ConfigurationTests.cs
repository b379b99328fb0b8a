using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Interface;

/// <summary>
/// A key is still bound if a good value passes and a bad one stops the start. The port is taken on purpose, so that a start whose
/// settings are all good ends too, at its last step.
/// </summary>
public sealed class ConfigurationTests : IDisposable
{
    private const string Nonsense = "nonsense";

    /// <summary>Any text is a good value for these. Their sections refuse a key that they do not know, which is checked instead.</summary>
    private static readonly string[] FreeTexts = ["Jwt:RoleClaim", "Jwt:AdminRole", "Jwt:ReaderRole", "Oidc:ClientSecret"];

    /// <summary>Names that must be given, so that only an empty one is bad.</summary>
    private static readonly string[] RequiredTexts = ["Jwt:Audience", "Jwt:Organization", "Oidc:ClientId", "Oidc:Organization"];

    private readonly TcpListener takenPort = new(IPAddress.Loopback, 0);
    private readonly TestCertificate certificate = new();
    private readonly ScratchFolder scratch = new();

    public ConfigurationTests() => takenPort.Start();

    private string TakenAddress => $"{takenPort.LocalEndpoint}";

    [Theory]
    [ClassData<EveryRelease>]
    public async Task Every_key_is_still_bound(string version)
    {
        var good = GoodSettings();
        var lastStep = await ErrorOfAsync(good);
        Assert.Contains(TakenAddress, lastStep);

        var breaks = new List<string>();
        foreach (var key in new Fixtures(version).Json("release.json").GetProperty("configurationKeys").EnumerateArray())
        {
            var name = key.ToString();
            Assert.True(good.ContainsKey(name), $"Give {name} a value in {nameof(GoodSettings)}.");

            // Nothing is wrong for Log:Format, so the next test looks at its effect.
            if (name != "Log:Format" && await ErrorOfAsync(Spoilt(good, name)) == lastStep)
            {
                breaks.Add($"{name} is ignored");
            }
        }

        Breaks.AssertNone(breaks);
    }

    [Fact]
    public async Task Keys_still_come_from_a_file_and_from_the_environment()
    {
        var file = scratch.PathOf("settings.json");
        await File.WriteAllTextAsync(file, """{"Log":{"Format":"json"}}""");
        var command = Bsn.StartInfo("serve", "--config", file, "--data", scratch.Root, "--urls", "http://127.0.0.1:0");
        command.Environment["BSN_Log__Level"] = "Debug";

        var line = await FirstDebugLineAsync(command);

        Assert.Equal("Debug", JsonElement.Parse(line).Text("@l"));
    }

    public void Dispose()
    {
        takenPort.Dispose();
        certificate.Dispose();
        scratch.Dispose();
    }

    private static async Task<string> FirstDebugLineAsync(ProcessStartInfo command)
    {
        using var service = Process.Start(command) ?? throw new IOException("bsn did not start.");
        try
        {
            while (await service.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(90)) is { } line)
            {
                if (line.Contains("Debug", StringComparison.Ordinal) || line.Contains("DBG", StringComparison.Ordinal))
                {
                    return line;
                }
            }

            throw new IOException("bsn ended without a line at the level Debug.");
        }
        finally
        {
            service.Kill();
            await service.WaitForExitAsync();
        }
    }

    private static async Task<string> ErrorOfAsync(Dictionary<string, string> settings)
    {
        var flags = settings.SelectMany(setting => new[] { "--set", $"{setting.Key}={setting.Value}" });
        var serve = await Bsn.RunAsync(["serve", .. flags]).WaitAsync(TimeSpan.FromSeconds(90));
        return serve.Error;
    }

    private Dictionary<string, string> Spoilt(Dictionary<string, string> good, string key)
    {
        var settings = new Dictionary<string, string>(good);
        if (FreeTexts.Contains(key))
        {
            settings[$"{key}Misspelt"] = Nonsense;
        }
        else if (RequiredTexts.Contains(key))
        {
            settings[key] = "";
        }
        else
        {
            // No folder can be made where a file is.
            settings[key] = key == "Data" ? certificate.Key : Nonsense;
        }

        return settings;
    }

    private Dictionary<string, string> GoodSettings() => new()
    {
        ["Data"] = scratch.Root,
        ["Urls"] = $"https://{TakenAddress}",
        ["Mqtt"] = "mqtt://127.0.0.1:0",
        ["Database"] = "",
        ["Bus"] = "",
        ["Roles"] = "api,ingest,inference",
        ["Api:AllowHttp"] = "true",
        ["Api:RequestBurst"] = "1000",
        ["Api:RequestsPerSecond"] = "100",
        ["Api:SessionDays"] = "1.5",
        ["Api:SessionIdleHours"] = "0.5",
        ["Api:SignInsPerMinute"] = "10",
        ["Api:TrustedProxies"] = "127.0.0.1,127.1.0.0/16",
        ["Inference:CheckpointSeconds"] = "7.5",
        ["Inference:EscalateAfterSeconds"] = "60.5",
        ["Ingest:RequestsPerSecond"] = "100",
        ["Jwt:AdminRole"] = "chief",
        ["Jwt:Audience"] = "bsn",
        ["Jwt:Authority"] = $"https://{TakenAddress}",
        ["Jwt:Organization"] = "Rose House",
        ["Jwt:ReaderRole"] = "viewer",
        ["Jwt:RoleClaim"] = "scope",
        ["Log:Format"] = "json",
        ["Log:Level"] = "Fatal",
        ["Oidc:Authority"] = $"https://{TakenAddress}",
        ["Oidc:ClientId"] = "bsn",
        ["Oidc:ClientSecret"] = "secret",
        ["Oidc:Organization"] = "Rose House",
        ["Oidc:TrustEmail"] = "true",
        ["Retention:AlertDays"] = "365.5",
        ["Retention:HistoryDays"] = "365.5",
        ["Retention:RawDays"] = "0.5",
        ["Tls:Certificate"] = certificate.Certificate,
        ["Tls:Key"] = certificate.Key,
        ["Webhooks:AllowedNetworks"] = "127.0.0.1,127.1.0.0/16",
    };
}
