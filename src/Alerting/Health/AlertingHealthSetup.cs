using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace BsnCloud.Alerting.Health;

public static class AlertingHealthSetup
{
    private const double LongestIntervalSeconds = 86_400;

    public static void AddAlertingProof(this IServiceCollection services) => services.TryAddSingleton<AlertingProof>();

    /// <summary>Nothing is called unless the operator gives an address.</summary>
    public static void AddHeartbeat(this IServiceCollection services, IConfiguration configuration)
    {
        var options = configuration.ReadSection<HeartbeatOptions>("Heartbeat");
        if (options.IntervalSeconds is not (>= 1 and <= LongestIntervalSeconds))
        {
            throw new InputException("Heartbeat:IntervalSeconds must be from 1 to 86400.");
        }

        if (string.IsNullOrWhiteSpace(options.Url))
        {
            return;
        }

        if (!Uri.TryCreate(options.Url, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw new InputException("Heartbeat:Url must be an http:// or https:// address.");
        }

        services.AddAlertingProof();
        services.AddSingleton(options).AddHostedService<HeartbeatCaller>();
    }
}
