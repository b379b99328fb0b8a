using BsnCloud.Domain;
using BsnCloud.Gateway.Uplinks;

namespace BsnCloud.Gateway.Agent;

/// <param name="server">An <c>http(s)://</c> or <c>mqtt(s)://</c> address.</param>
public sealed class AgentOptions(string server, string key)
{
    public const long DefaultSpoolLimitBytes = 1L << 30;

    public long SpoolLimitBytes { get; init; } = DefaultSpoolLimitBytes;

    /// <summary>A PEM file of the authorities to trust, in place of the system's.</summary>
    public string? CertificateAuthority { get; init; }

    internal Uri Server { get; } =
        Uri.TryCreate(server, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https" or "mqtt" or "mqtts", Host.Length: > 0, UserInfo: "" }
            ? address
            : throw new InputException("The server must be an address like https://host:5080 or mqtts://host:8883, without a user name.");

    internal IUplink Connect()
    {
        var secret = key.Trim();
        if (secret.Length == 0 || secret.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new InputException("The key is empty, or holds a space or a character that no key has.");
        }

        var roots = PrivateAuthority.Load(CertificateAuthority);
        return Server.Scheme is "http" or "https" ? new HttpUplink(Server, secret, roots) : new MqttUplink(Server, secret, roots);
    }
}
