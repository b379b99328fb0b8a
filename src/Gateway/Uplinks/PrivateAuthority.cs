using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Uplinks;

internal static class PrivateAuthority
{
    /// <summary>The certificates to trust in place of the system's; null for no file.</summary>
    public static X509Certificate2Collection? Load(string? pemFile)
    {
        if (pemFile is null)
        {
            return null;
        }

        try
        {
            var roots = new X509Certificate2Collection();
            roots.ImportFromPemFile(pemFile);
            if (roots.Count == 0)
            {
                throw new InputException($"{pemFile} holds no certificate in PEM form.");
            }

            return roots;
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot read the certificate authority {pemFile}: {failure.Message}", failure);
        }
    }
}
