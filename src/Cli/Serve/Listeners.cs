using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Ingest;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Cli.Serve;

/// <summary>Kestrel's endpoints for HTTP and MQTT, each with or without TLS.</summary>
/// <param name="certificate">Null when no address is secure.</param>
internal sealed class Listeners(IReadOnlyList<ListenAddress> addresses, ServerCertificate? certificate)
{
    private readonly List<Endpoint> endpoints = [];

    public static Listeners For(IReadOnlyList<ListenAddress> addresses, IConfiguration configuration)
    {
        if (!addresses.Any(address => address.IsSecure))
        {
            return new Listeners(addresses, certificate: null);
        }

        if (configuration["Tls:Certificate"] is not { } path)
        {
            throw new InputException("An https:// or mqtts:// address needs the keys Tls:Certificate and Tls:Key, which name PEM files.");
        }

        return new Listeners(addresses, ServerCertificate.Load(path, configuration["Tls:Key"]));
    }

    /// <summary>After the start, with the ports that were really given.</summary>
    public IReadOnlyList<string> Urls(ListenProtocol protocol) =>
        [.. endpoints.Where(endpoint => endpoint.Wanted.Protocol == protocol).Select(endpoint => endpoint.Url)];

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        foreach (var address in addresses)
        {
            kestrel.Listen(address.Address, address.Port, bound => Configure(address, bound));
        }
    }

    private void Configure(ListenAddress address, ListenOptions bound)
    {
        endpoints.Add(new Endpoint(address, bound));
        var isMqtt = address.Protocol == ListenProtocol.Mqtt;
        if (address.IsSecure && certificate is not null)
        {
            var (leaf, chain) = certificate;
            var tls = new HttpsConnectionAdapterOptions { ServerCertificate = leaf, ServerCertificateChain = chain };
            if (isMqtt)
            {
                // Kestrel would offer only HTTP's protocols in the handshake.
                tls.OnAuthenticate = (_, handshake) => handshake.ApplicationProtocols = null;
            }

            bound.UseHttps(tls);
        }

        if (isMqtt)
        {
            bound.UseBsnMqtt();
        }
    }

    private sealed record Endpoint(ListenAddress Wanted, ListenOptions Bound)
    {
        public string Url => $"{Wanted.Scheme}://{Bound.IPEndPoint}";
    }
}
