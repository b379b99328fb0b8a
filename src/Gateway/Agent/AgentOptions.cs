using BsnCloud.Domain;
using BsnCloud.Gateway.Uplinks;

namespace BsnCloud.Gateway.Agent;

/// <param name="server">An <c>http(s)://</c> or <c>mqtt(s)://</c> address.</param>
public sealed class AgentOptions(string server, string key)
{
    internal const long DefaultSpoolLimitBytes = 1L << 30;

    public long SpoolLimitBytes { get; init; } = DefaultSpoolLimitBytes;

    /// <summary>A PEM file of the authorities to trust, in place of the system's.</summary>
    public string? CertificateAuthority { get; init; }

    /// <summary>How long the server has for one answer.</summary>
    internal TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    internal Uri Server { get; } = ParseServer(server);

    internal bool TravelsUnencrypted => Server is { Scheme: "http" or "mqtt", IsLoopback: false };

    internal WatchedUplink CreateUplink(TimeProvider clock, Action onReplaced)
    {
        var secret = key.Trim();
        if (secret.Length == 0 || secret.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new InputException("The key is empty, or holds a space or a character that no key has.");
        }

        var roots = PrivateAuthority.Load(CertificateAuthority);
        IUplink Connect() => Server.Scheme is "http" or "https"
            ? new HttpUplink(Server, secret, roots, clock)
            : new MqttUplink(Server, secret, roots, clock);
        return new WatchedUplink(Connect, Patience, clock, onReplaced);
    }

    private static Uri ParseServer(string server)
    {
        if (Uri.TryCreate(server, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https" or "mqtt" or "mqtts", Host.Length: > 0, UserInfo: "" })
        {
            return address;
        }

        throw new InputException("The server must be an address like https://host:5080 or mqtts://host:8883, without a user name.");
    }
}
