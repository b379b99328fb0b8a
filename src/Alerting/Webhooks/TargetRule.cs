using System.Net;
using System.Net.Sockets;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Alerting.Webhooks;

/// <summary>
/// Where a webhook may go: to public addresses over HTTPS, and to the networks that the operator names. An organization's
/// administrator must not be able to make the service call what only the service can reach.
/// </summary>
public sealed class TargetRule(IReadOnlyList<IPNetwork> allowed)
{
    private const string Setting = "Webhooks:AllowedNetworks";
    private const string NotPublic = $"The target is a private, loopback or link-local address. The operator can allow it in {Setting}.";
    private const string NeedsHttps = $"The target needs https://. Plain HTTP is only for the networks in {Setting}.";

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

    public static TargetRule Read(IConfiguration configuration)
    {
        var options = configuration.ReadSection<WebhookOptions>("Webhooks");
        return new TargetRule(Networks.Parse(options.AllowedNetworks, Setting));
    }

    /// <summary>Why the address may not be called, or null.</summary>
    public string? Refusal(IPAddress address, bool https)
    {
        if (address.IsIPv4MappedToIPv6)
        {
            address = address.MapToIPv4();
        }

        if (allowed.Any(network => network.Contains(address)))
        {
            return null;
        }

        if (!IsPublic(address))
        {
            return NotPublic;
        }

        return https ? null : NeedsHttps;
    }

    /// <summary>Checks what can be told from the text alone. A name is checked at each connection, by what it then resolves to.</summary>
    public Uri Require(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var target) || target is not { Scheme: "https" or "http", UserInfo: "" })
        {
            throw new InputException("'url' must be an https:// address without a user name or password.");
        }

        if (RefusalByText(target) is { } refusal)
        {
            throw new InputException(refusal);
        }

        return target;
    }

    /// <summary>Connects to the very addresses that were checked, so that a name cannot change its answer in between.</summary>
    public async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var https = context.InitialRequestMessage.RequestUri!.Scheme == Uri.UriSchemeHttps;
        var permitted = await PermittedAddressesAsync(context.DnsEndPoint.Host, https, cancellation);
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

    private static bool IsPublic(IPAddress address)
    {
        var isGlobal = address.AddressFamily == AddressFamily.InterNetwork || GlobalV6.Contains(address);
        var isSpecial = Special.Any(network => network.Contains(address));
        return isGlobal && !isSpecial;
    }

    private static async Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellation)
    {
        if (IPAddress.TryParse(host, out var literal))
        {
            return [literal];
        }

        return await Dns.GetHostAddressesAsync(host, cancellation);
    }

    private string? RefusalByText(Uri target)
    {
        var https = target.Scheme == Uri.UriSchemeHttps;
        var host = target.IdnHost.TrimEnd('.');
        if (IPAddress.TryParse(host, out var address))
        {
            return Refusal(address, https);
        }

        if (host == "localhost" || host.EndsWith(".localhost", StringComparison.Ordinal))
        {
            return Refusal(IPAddress.Loopback, https);
        }

        // With no network allowed, plain HTTP is refused whatever the name resolves to.
        if (!https && allowed.Count == 0)
        {
            return NeedsHttps;
        }

        return null;
    }

    private async Task<IPAddress[]> PermittedAddressesAsync(string host, bool https, CancellationToken cancellation)
    {
        var resolved = await ResolveAsync(host, cancellation);
        var permitted = Array.FindAll(resolved, address => Refusal(address, https) is null);
        if (permitted.Length == 0)
        {
            var firstRefusal = resolved.Select(address => Refusal(address, https)).FirstOrDefault();
            throw new InputException(firstRefusal ?? "The target's name has no address.");
        }

        return permitted;
    }
}
