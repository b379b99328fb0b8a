using System.Net;
using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Cli.Serve;

internal enum ServiceRole
{
    Api,
    Ingest,
    Inference,
}

internal sealed record ListenAddress(string Scheme, IPAddress Address, int Port)
{
    public bool IsSecure => Scheme is "https" or "mqtts";

    public static IEnumerable<ListenAddress> ParseAll(string text, string flag, string scheme, int plainPort, int securePort) =>
        text.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(url =>
        {
            var anywhere = url.Replace("://*", "://[::]", StringComparison.Ordinal).Replace("://+", "://[::]", StringComparison.Ordinal);
            return Uri.TryCreate(anywhere, UriKind.Absolute, out var parsed) && (parsed.Scheme == scheme || parsed.Scheme == scheme + "s")
                && parsed.AbsolutePath == "/"
                && (parsed.Host == "localhost" ? IPAddress.Loopback : IPAddress.TryParse(parsed.DnsSafeHost, out var ip) ? ip
                    : null) is { } address
                ? new ListenAddress(
                    parsed.Scheme, address, parsed.Port >= 0 ? parsed.Port : parsed.Scheme == scheme ? plainPort : securePort)
                : throw new InputException(
                    $"{flag}: '{url}' is not an address to listen on. Write {scheme}(s)://IP:PORT, with 0.0.0.0 for every interface.");
        });
}

/// <summary>The top-level configuration keys, which are also the flags of <c>bsn serve</c>.</summary>
internal sealed record ServiceSettings(
    string Data, string? Database, string? Bus, IReadOnlySet<ServiceRole> Roles, IReadOnlyList<ListenAddress> Http,
        IReadOnlyList<ListenAddress> Mqtt)
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static ServiceSettings Read(IConfiguration configuration)
    {
        string? Value(string key) => string.IsNullOrWhiteSpace(configuration[key]) ? null : configuration[key]!.Trim();
        var roles = (Value("Roles") ?? "api,ingest,inference").Split(',', StringSplitOptions.TrimEntries)
            .Select(name => char.IsLetter(name.FirstOrDefault()) && Enum.TryParse<ServiceRole>(name, ignoreCase: true, out var role)
                ? role
                : throw new InputException($"--roles: '{name}' is not a role. Use api, ingest and inference."))
            .ToHashSet();
        var settings = new ServiceSettings(
            Value("Data") ?? DataFolder.Default,
            Value("Database"),
            Value("Bus"),
            roles,
            [.. ListenAddress.ParseAll(Value("Urls") ?? DefaultUrl, "--urls", "http", 80, 443)],
            [.. ListenAddress.ParseAll(Value("Mqtt") ?? "", "--mqtt", "mqtt", 1883, 8883).Where(_ => roles.Contains(ServiceRole.Ingest))]);
        return settings.Http.Count == 0 ? throw new InputException("--urls names no address.")
            : roles.Count < Enum.GetValues<ServiceRole>().Length && (settings.Database is null || settings.Bus is null)
                ? throw new InputException("A process with only some roles needs --database and --bus, to reach the others.")
                : settings;
    }

    public bool Has(ServiceRole role) => Roles.Contains(role);
}
