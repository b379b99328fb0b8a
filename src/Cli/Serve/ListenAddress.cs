using System.Net;
using BsnCloud.Domain;

namespace BsnCloud.Cli.Serve;

internal sealed record ListenAddress(ListenProtocol Protocol, bool IsSecure, IPAddress Address, int Port)
{
    public string Scheme => IsSecure ? Protocol.SecureScheme : Protocol.PlainScheme;

    /// <param name="text">URLs, with semicolons or commas between.</param>
    public static List<ListenAddress> ParseAll(string text, ListenProtocol protocol)
    {
        var addresses = new List<ListenAddress>();
        foreach (var url in text.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (TryParse(url, protocol) is not { } address)
            {
                throw new InputException(
                    $"{protocol.Flag}: '{url}' is not an address to listen on. "
                    + $"Write {protocol.PlainScheme}(s)://IP:PORT, with 0.0.0.0 for every interface.");
            }

            addresses.Add(address);
        }

        return addresses;
    }

    private static ListenAddress? TryParse(string url, ListenProtocol protocol)
    {
        // ASP.NET Core writes every interface as * or +.
        var withoutWildcard = url.Replace("://*", "://[::]", StringComparison.Ordinal).Replace("://+", "://[::]", StringComparison.Ordinal);
        if (!Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var parsed) || parsed.AbsolutePath != "/")
        {
            return null;
        }

        var isSecure = parsed.Scheme == protocol.SecureScheme;
        if (!isSecure && parsed.Scheme != protocol.PlainScheme)
        {
            return null;
        }

        if (AddressOf(parsed) is not { } address)
        {
            return null;
        }

        var usualPort = isSecure ? protocol.SecurePort : protocol.PlainPort;
        return new ListenAddress(protocol, isSecure, address, parsed.Port >= 0 ? parsed.Port : usualPort);
    }

    private static IPAddress? AddressOf(Uri url)
    {
        if (url.Host == "localhost")
        {
            return IPAddress.Loopback;
        }

        return IPAddress.TryParse(url.DnsSafeHost, out var address) ? address : null;
    }
}
