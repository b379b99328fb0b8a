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

/// <summary>The top-level configuration keys, which are also the flags of <c>bsn serve</c>.</summary>
/// <param name="Addresses">Those for HTTP, and then those for MQTT.</param>
internal sealed record ServiceSettings(
    string Data, string? Database, string? Bus, IReadOnlySet<ServiceRole> Roles, IReadOnlyList<ListenAddress> Addresses)
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static ServiceSettings Read(IConfiguration configuration)
    {
        var roleNames = ValueOf(configuration, "Roles") ?? "api,ingest,inference";
        var roles = roleNames.Split(',', StringSplitOptions.TrimEntries).Select(RoleOf).ToHashSet();
        var http = ListenAddress.ParseAll(ValueOf(configuration, "Urls") ?? DefaultUrl, ListenProtocol.Http);
        var mqtt = ListenAddress.ParseAll(ValueOf(configuration, "Mqtt") ?? "", ListenProtocol.Mqtt);
        if (http.Count == 0)
        {
            throw new InputException("--urls names no address.");
        }

        var database = ValueOf(configuration, "Database");
        var bus = ValueOf(configuration, "Bus");
        var hasEveryRole = roles.Count == Enum.GetValues<ServiceRole>().Length;
        var canReachOthers = database is not null && bus is not null;
        if (!hasEveryRole && !canReachOthers)
        {
            throw new InputException("A process with only some roles needs --database and --bus, to reach the others.");
        }

        List<ListenAddress> addresses = roles.Contains(ServiceRole.Ingest) ? [.. http, .. mqtt] : http;
        return new ServiceSettings(ValueOf(configuration, "Data") ?? DataFolder.Default, database, bus, roles, addresses);
    }

    public bool Has(ServiceRole role) => Roles.Contains(role);

    private static string? ValueOf(IConfiguration configuration, string key)
    {
        var value = configuration[key];
        return string.IsNullOrWhiteSpace(value) ? null : value.Trim();
    }

    private static ServiceRole RoleOf(string name)
    {
        // An enum's parser also takes numbers.
        var isWord = char.IsLetter(name.FirstOrDefault());
        if (!isWord || !Enum.TryParse<ServiceRole>(name, ignoreCase: true, out var role))
        {
            throw new InputException($"--roles: '{name}' is not a role. Use api, ingest and inference.");
        }

        return role;
    }
}
