using System.Net;
using System.Net.Sockets;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>The configuration section <c>Webhooks</c>.</summary>
internal sealed class WebhookOptions
{
    /// <summary>Private addresses and networks, separated by commas, that webhooks may reach.</summary>
    public string AllowedNetworks { get; set; } = "";
}

/// <summary>
/// Where a webhook may go: to public addresses over HTTPS, and to the networks that the operator names. An organization's
/// administrator must not be able to make the service call what only the service can reach.
/// </summary>
public sealed class TargetRule(IReadOnlyList<IPNetwork> allowed)
{
    public const string Setting = "Webhooks:AllowedNetworks";

    private static readonly IPNetwork GlobalV6 = IPNetwork.Parse("2000::/3");

    // IANA's special-purpose ranges, the IPv6 tunnels that wrap an IPv4 address, and Azure's host agent.
    private static readonly IPNetwork[] Special =
    [
        .. """
        0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 168.63.129.16/32 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
        192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
        2001::/23 2001:db8::/32 2002::/16 3fff::/20
        """.Split([' ', '\n']).Select(network => IPNetwork.Parse(network)),
    ];

    public static TargetRule Read(IConfiguration configuration) =>
        new(Networks.Parse(configuration.ReadSection<WebhookOptions>("Webhooks").AllowedNetworks, Setting));

    /// <summary>Why the address may not be called, or null.</summary>
    public string? Refusal(IPAddress address, bool https)
    {
        address = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
        var isPublic = (address.AddressFamily == AddressFamily.InterNetwork || GlobalV6.Contains(address))
            && !Special.Any(network => network.Contains(address));
        return allowed.Any(network => network.Contains(address)) ? null
            : !isPublic ? $"The target is a private, loopback or link-local address. The operator can allow it in {Setting}."
            : !https ? $"The target needs https://. Plain HTTP is only for the networks in {Setting}."
            : null;
    }

    /// <summary>Checks what can be told from the text alone. A name is checked at each connection, by what it then resolves to.</summary>
    public Uri Require(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var target) || target.Scheme is not ("https" or "http") || target.UserInfo.Length > 0)
        {
            throw new InputException("'url' must be an https:// address without a user name or password.");
        }

        var (https, host) = (target.Scheme == Uri.UriSchemeHttps, target.IdnHost.TrimEnd('.'));
        var refusal = IPAddress.TryParse(host, out var address) ? Refusal(address, https)
            : $".{host}".EndsWith(".localhost", StringComparison.Ordinal) ? Refusal(IPAddress.Loopback, https)
            : !https && allowed.Count == 0 ? $"The target needs https://. Plain HTTP is only for the networks in {Setting}."
            : null;
        return refusal is null ? target : throw new InputException(refusal);
    }

    /// <summary>Connects to the very addresses that were checked, so that a name cannot change its answer in between.</summary>
    public async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var https = context.InitialRequestMessage.RequestUri!.Scheme == Uri.UriSchemeHttps;
        var host = context.DnsEndPoint.Host;
        var resolved = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host, cancellation);
        var permitted = Array.FindAll(resolved, address => Refusal(address, https) is null);
        if (permitted.Length == 0)
        {
            throw new InputException(resolved is [var first, ..] ? Refusal(first, https)! : "The target's name has no address.");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(permitted, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
