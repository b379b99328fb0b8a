using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Alerting.Webhooks;

public static class WebhookSetup
{
    public static void AddWebhooks(this IServiceCollection services, IConfiguration configuration) => services
        .AddSingleton(TargetRule.Read(configuration))
        .AddSingleton<WebhookSender>()
        .AddSingleton<Courier>()
        .AddHostedService(provider => provider.GetRequiredService<Courier>())
        .AddHostedService<DeliveryPlanner>();
}
