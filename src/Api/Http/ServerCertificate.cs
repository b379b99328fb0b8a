using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BsnCloud.Domain;

namespace BsnCloud.Api.Http;

/// <summary>What the service shows on its TLS endpoints.</summary>
public sealed record ServerCertificate(X509Certificate2 Leaf, X509Certificate2Collection Chain)
{
    /// <summary>Reads PEM files.</summary>
    /// <param name="keyPath">Null when the key is in the certificate's file.</param>
    public static ServerCertificate Load(string path, string? keyPath)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);

            // Windows cannot serve with a key that has never been in a key store.
            using var pem = X509Certificate2.CreateFromPemFile(path, keyPath);
            var leaf = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
            return new ServerCertificate(leaf, chain);
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or ArgumentException)
        {
            throw new InputException($"Cannot read the TLS certificate {path} and its key: {failure.Message}", failure);
        }
    }
}
