using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BsnCloud.Domain;
using BsnCloud.Ingest;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Cli.Serve;

/// <summary>Kestrel's endpoints for HTTP and MQTT, each with or without TLS.</summary>
internal sealed class Listeners
{
    private readonly ServiceSettings settings;
    private readonly (X509Certificate2 Leaf, X509Certificate2Collection Chain)? certificate;
    private readonly List<(ListenAddress Wanted, ListenOptions Bound)> endpoints = [];

    public Listeners(ServiceSettings settings, IConfiguration configuration)
    {
        this.settings = settings;
        certificate = settings.Http.Concat(settings.Mqtt).Any(address => address.IsSecure)
            ? Load(configuration["Tls:Certificate"], configuration["Tls:Key"])
            : null;
    }

    /// <summary>After the start, with the ports that were really given.</summary>
    public IReadOnlyList<string> Urls(string scheme) =>
        [.. endpoints.Where(endpoint => endpoint.Wanted.Scheme.StartsWith(scheme, StringComparison.Ordinal))
            .Select(endpoint => $"{endpoint.Wanted.Scheme}://{endpoint.Bound.IPEndPoint}")];

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        foreach (var address in settings.Http.Concat(settings.Mqtt))
        {
            kestrel.Listen(address.Address, address.Port, endpoint =>
            {
                var isMqtt = settings.Mqtt.Contains(address);
                endpoints.Add((address, endpoint));
                if (address.IsSecure && certificate is var (leaf, chain))
                {
                    endpoint.UseHttps(new HttpsConnectionAdapterOptions
                    {
                        ServerCertificate = leaf,
                        ServerCertificateChain = chain,
                        OnAuthenticate = (_, tls) => tls.ApplicationProtocols = isMqtt ? null : tls.ApplicationProtocols,
                    });
                }

                if (isMqtt)
                {
                    endpoint.UseBsnMqtt();
                }
            });
        }
    }

    private static (X509Certificate2, X509Certificate2Collection) Load(string? path, string? keyPath)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path ?? throw new InputException(
                "An https:// or mqtts:// address needs the keys Tls:Certificate and Tls:Key, which name PEM files."));

            // Windows cannot serve with a key that has never been in a key store.
            using var pem = X509Certificate2.CreateFromPemFile(path, keyPath);
            return (X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or ArgumentException)
        {
            throw new InputException($"Cannot read the TLS certificate {path} and its key: {failure.Message}", failure);
        }
    }
}
