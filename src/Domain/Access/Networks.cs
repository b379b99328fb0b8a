using System.Net;

namespace BsnCloud.Domain.Access;

public static class Networks
{
    /// <summary>Reads a setting that holds addresses and networks, separated by commas.</summary>
    public static IPNetwork[] Parse(string list, string setting)
    {
        var entries = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return [.. entries.Select(entry => ParseEntry(entry, setting))];
    }

    private static IPNetwork ParseEntry(string text, string setting)
    {
        if (IPNetwork.TryParse(text, out var network))
        {
            return network;
        }

        if (IPAddress.TryParse(text, out var address))
        {
            var everyBit = address.GetAddressBytes().Length * 8;
            return new IPNetwork(address, prefixLength: everyBit);
        }

        throw new InputException($"{setting}: '{text}' is neither an address nor a network such as 10.0.0.0/8.");
    }
}
