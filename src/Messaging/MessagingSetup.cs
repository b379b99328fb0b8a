using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Messaging;

/// <summary>This project is the only one that knows MassTransit.</summary>
public static class MessagingSetup
{
    /// <param name="address">An <c>amqp(s)://</c> URL; null for the bus within the process.</param>
    /// <param name="wantsStatuses">Whether this process shows postures, and so needs every worker's.</param>
    public static IServiceCollection AddBsnMessaging(this IServiceCollection services, string? address, string storeId, bool wantsStatuses)
    {
        var names = new BusNames(storeId);
        var broker = string.IsNullOrWhiteSpace(address) ? null : Broker.At(address, names);
        var routes = new FrameRoutes(hasBroker: broker is not null);
        services.AddSingleton<LiveFeed>().AddSingleton<BusSender>();
        services.AddSingleton(provider =>
            new FrameReceiver(provider.GetRequiredService<IBus>(), names, routes, provider.GetRequiredService<TimeProvider>()));
        services.AddOptions<MassTransitHostOptions>().Configure(host =>
        {
            host.WaitUntilStarted = broker is null;
            host.StopTimeout = TimeSpan.FromSeconds(5);
        });
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.ConfigureHealthCheckOptions(health => health.Name = "bus");
            if (broker is null)
            {
                bus.UsingInMemory();
            }
            else
            {
                bus.UsingRabbitMq((context, rabbit) => broker.Configure(rabbit, context.GetRequiredService<LiveFeed>(), wantsStatuses));
            }
        });

        var busyPace = TimeSpan.FromMilliseconds(broker is null ? 40 : 120);
        services.AddSingleton(provider => new FrameSender(
            provider.GetRequiredService<IBus>(),
            names,
            routes,
            provider.GetRequiredService<BusSender>(),
            busyPace,
            provider.GetRequiredService<TimeProvider>()));
        services.AddHostedService(provider => provider.GetRequiredService<FrameSender>());
        if (broker is not null)
        {
            services.AddHostedService<LiveRelay>();
        }

        return services;
    }
}
