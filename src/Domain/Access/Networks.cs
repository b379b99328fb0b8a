using System.Net;

namespace BsnCloud.Domain.Access;

public static class Networks
{
    /// <summary>Reads a setting that holds addresses and networks, separated by commas.</summary>
    public static IPNetwork[] Parse(string list, string setting) =>
    [
        .. list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(text =>
            IPNetwork.TryParse(text, out var network) ? network
            : IPAddress.TryParse(text, out var address) ? new IPNetwork(address, address.GetAddressBytes().Length * 8)
            : throw new InputException($"{setting}: '{text}' is neither an address nor a network such as 10.0.0.0/8.")),
    ];
}
