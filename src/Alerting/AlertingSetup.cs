using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace BsnCloud.Alerting;

public static class AlertingSetup
{
    private const double LongestEscalationSeconds = 86_400;

    /// <summary>For every process that raises alerts or lets people answer them.</summary>
    public static IServiceCollection AddBsnAlertLifeCycle(this IServiceCollection services)
    {
        services.TryAddSingleton<AlertMetrics>();
        services.TryAddSingleton<AlertLifeCycle>();
        return services;
    }

    /// <summary>For the <c>inference</c> role, whose workers report falls and whose leader runs the rules.</summary>
    public static IServiceCollection AddBsnAlertRules(this IServiceCollection services, IConfiguration configuration)
    {
        const string key = "Inference:EscalateAfterSeconds";
        var seconds = configuration.GetValue(key, defaultValue: 120.0);
        if (seconds is not (> 0 and <= LongestEscalationSeconds))
        {
            throw new InputException($"{key} must be above 0 and at most 86400.");
        }

        return services
            .AddBsnAlertLifeCycle()
            .AddSingleton<IFallReceiver>(provider => provider.GetRequiredService<AlertLifeCycle>())
            .AddSingleton(new Escalation(TimeSpan.FromSeconds(seconds)))
            .AddSingleton<CurrentAlerts>()
            .AddSingleton<FactReader>()
            .AddSingleton<PastAlertReader>()
            .AddHostedService<AlertSweep>()
            .AddHostedService<SignalKeeper>();
    }
}
