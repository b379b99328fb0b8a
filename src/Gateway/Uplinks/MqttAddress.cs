using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace BsnCloud.Gateway.Uplinks;

internal static class MqttAddress
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    /// <summary>Options for an <c>mqtt://</c> or <c>mqtts://</c> address.</summary>
    public static MqttClientOptionsBuilder OptionsFor(Uri address, X509Certificate2Collection? roots)
    {
        var isSecure = address.Scheme == "mqtts";
        var usualPort = isSecure ? TlsPort : PlainPort;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(address.IdnHost, address.Port > 0 ? address.Port : usualPort)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(30))
            .WithTimeout(TimeSpan.FromSeconds(30));
        if (!isSecure)
        {
            return options;
        }

        return options.WithTlsOptions(tls =>
        {
            tls.UseTls().WithTargetHost(address.IdnHost).WithRevocationMode(X509RevocationMode.NoCheck);
            if (roots is not null)
            {
                tls.WithTrustChain(roots);
            }
        });
    }
}
