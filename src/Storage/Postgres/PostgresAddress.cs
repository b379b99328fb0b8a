using System.Web;
using BsnCloud.Domain;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

internal static class PostgresAddress
{
    /// <summary>
    /// Reads an Npgsql connection string or a <c>postgres://</c> URL. An error never repeats the text, which may hold a password.
    /// </summary>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var isUrl = text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
                || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);
            var address = isUrl ? FromUrl(new Uri(text)) : new NpgsqlConnectionStringBuilder(text);
            if (string.IsNullOrEmpty(address.Host))
            {
                throw new FormatException("No host.");
            }

            return address;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException(
                "The database must be a URL like postgres://user:password@host:5432/name, "
                + "or a connection string like Host=…;Username=…;Password=…;Database=…, with options that Npgsql knows.");
        }
    }

    /// <summary>Sets an option unless the operator has.</summary>
    public static void Default(this NpgsqlConnectionStringBuilder address, string key, object value)
    {
        if (!address.ShouldSerialize(key))
        {
            address[key] = value;
        }
    }

    /// <summary>A copy for a connection that is made for one job, which may take as long as it needs.</summary>
    public static NpgsqlConnectionStringBuilder Unpooled(this NpgsqlConnectionStringBuilder address)
    {
        var copy = new NpgsqlConnectionStringBuilder(address.ConnectionString) { Pooling = false, CommandTimeout = 0, MaxAutoPrepare = 0 };
        copy.Default("Timeout", 10);
        copy.Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        return copy;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2);
        var address = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0].Length > 0 ? Uri.UnescapeDataString(user[0]) : null,
            Password = user.Length > 1 ? Uri.UnescapeDataString(user[1]) : null,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var name in query.AllKeys.OfType<string>())
        {
            var value = query[name];
            if (name == "sslmode")
            {
                value = value?.Replace("-", "", StringComparison.Ordinal);
            }

            address[NpgsqlName(name)] = value;
        }

        return address;
    }

    private static string NpgsqlName(string libpqName) => libpqName switch
    {
        "sslmode" => "SSL Mode",
        "sslrootcert" => "Root Certificate",
        "sslcert" => "SSL Certificate",
        "sslkey" => "SSL Key",
        "connect_timeout" => "Timeout",
        "user" => "Username",
        _ => libpqName.Replace('_', ' '),
    };
}
