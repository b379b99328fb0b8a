using BsnCloud.Domain.Access;
using Microsoft.AspNetCore.Builder;
using ForwardedHeaders = Microsoft.AspNetCore.HttpOverrides.ForwardedHeaders;

namespace BsnCloud.Api.Http;

internal static class ProxyHeaders
{
    /// <summary>Takes the client's address, scheme and host from the proxies that the operator names, and from nobody else.</summary>
    public static void UseProxyHeaders(this WebApplication app, ApiOptions options)
    {
        var proxies = Networks.Parse(options.TrustedProxies, "Api:TrustedProxies");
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
            forwarding.KnownIPNetworks.Add(proxy);
        }

        app.UseForwardedHeaders(forwarding);
    }
}
