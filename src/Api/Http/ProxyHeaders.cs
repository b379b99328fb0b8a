using System.Net;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Builder;
using ForwardedHeaders = Microsoft.AspNetCore.HttpOverrides.ForwardedHeaders;

namespace BsnCloud.Api.Http;

internal static class ProxyHeaders
{
    /// <summary>Takes the client's address, scheme and host from the proxies that the operator names, and from nobody else.</summary>
    public static void UseProxyHeaders(this WebApplication app, ApiOptions options)
    {
        var proxies = options.TrustedProxies.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (proxies.Length == 0)
        {
            return;
        }

        var forwarding = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            ForwardLimit = null,
        };
        forwarding.KnownProxies.Clear();
        forwarding.KnownIPNetworks.Clear();
        foreach (var proxy in proxies)
        {
            forwarding.KnownIPNetworks.Add(
                IPNetwork.TryParse(proxy, out var network) ? network
                : IPAddress.TryParse(proxy, out var address) ? new IPNetwork(address, address.GetAddressBytes().Length * 8)
                : throw new InputException($"Api:TrustedProxies: '{proxy}' is neither an address nor a network such as 10.0.0.0/8."));
        }

        app.UseForwardedHeaders(forwarding);
    }
}
