using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace BsnCloud.Gateway.Uplinks;

internal static class MqttAddress
{
    /// <summary>Options for an <c>mqtt://</c> or <c>mqtts://</c> address.</summary>
    public static MqttClientOptionsBuilder OptionsFor(Uri address, X509Certificate2Collection? roots)
    {
        var secure = address.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(address.IdnHost, address.Port > 0 ? address.Port : secure ? 8883 : 1883)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(30))
            .WithTimeout(TimeSpan.FromSeconds(30));
        return !secure ? options : options.WithTlsOptions(tls =>
        {
            tls.UseTls().WithTargetHost(address.IdnHost).WithRevocationMode(X509RevocationMode.NoCheck);
            if (roots is not null)
            {
                tls.WithTrustChain(roots);
            }
        });
    }
}
