namespace BsnCloud.Cli.Serve;

/// <param name="Flag">The flag that names its addresses.</param>
internal sealed record ListenProtocol(string Flag, string PlainScheme, int PlainPort, string SecureScheme, int SecurePort)
{
    public static ListenProtocol Http { get; } = new("--urls", "http", 80, "https", 443);

    public static ListenProtocol Mqtt { get; } = new("--mqtt", "mqtt", 1883, "mqtts", 8883);
}
