using BsnCloud.Domain;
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
        var broker = string.IsNullOrWhiteSpace(address) ? null : Parse(address);
        var names = new BusNames(storeId);
        services.AddSingleton(names).AddSingleton<LiveFeed>().AddSingleton<BusSender>().AddSingleton<FrameReceiver>();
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
                bus.UsingRabbitMq((context, rabbit) =>
                    Configure(rabbit, broker, names, context.GetRequiredService<LiveFeed>(), wantsStatuses));
            }
        });

        var pace = TimeSpan.FromMilliseconds(broker is null ? 40 : 120);
        services.AddSingleton(provider =>
            new FrameSender(provider.GetRequiredService<IBus>(), names, provider.GetRequiredService<BusSender>(), pace));
        services.AddHostedService(provider => provider.GetRequiredService<FrameSender>());
        return broker is null ? services : services.AddHostedService<LiveRelay>();
    }

    private static Uri Parse(string address) => Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "amqp" or "amqps"
        ? url
        : throw new InputException("The bus must be a URL like amqp://user:password@host:5672/ or amqps://….");

    private static void Configure(IRabbitMqBusFactoryConfigurator rabbit, Uri broker, BusNames names, LiveFeed feed, bool wantsStatuses)
    {
        var secure = broker.Scheme == "amqps";
        var virtualHost = Uri.UnescapeDataString(broker.AbsolutePath[1..]);
        var port = (ushort)(broker.Port > 0 ? broker.Port : secure ? 5671 : 5672);
        rabbit.Host(broker.DnsSafeHost, port, virtualHost.Length > 0 ? virtualHost : "/", host =>
        {
            var user = broker.UserInfo.Split(':', 2);
            host.Username(user[0].Length > 0 ? Uri.UnescapeDataString(user[0]) : "guest");
            host.Password(user.Length > 1 ? Uri.UnescapeDataString(user[1]) : "guest");
            host.Heartbeat(TimeSpan.FromSeconds(5));
            if (secure)
            {
                host.UseSsl(tls =>
                {
                    tls.ServerName = broker.DnsSafeHost;
                    tls.EnforcePolicyErrors(System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors);
                });
            }
        });

        rabbit.MessageTopology.SetEntityNameFormatter(names);
        Listen("alerts", endpoint =>
        {
            endpoint.Handler<AlertsMessage>(got => feed.ReceiveAsync(got.Message.Sender, () => new AlertsChanged(got.Message.Ids)));
            endpoint.Handler<AccessMessage>(got =>
                feed.ReceiveAsync(got.Message.Sender, () => new AccessChanged(got.Message.OrganizationId)));
        });
        if (wantsStatuses)
        {
            Listen("statuses",
                endpoint => endpoint.Handler<StatusesMessage>(got => feed.ReceiveAsync(got.Message.Sender, got.Message.ToNews)));
        }

        // Each process has queues of its own, which go when it does.
        void Listen(string name, Action<IRabbitMqReceiveEndpointConfigurator> handle) =>
            rabbit.ReceiveEndpoint(names.Of($"{name}-{feed.ProcessId:N}"), endpoint =>
            {
                endpoint.Durable = false;
                endpoint.AutoDelete = true;
                endpoint.ConcurrentMessageLimit = 1;
                endpoint.PrefetchCount = 32;
                endpoint.PublishFaults = false;
                endpoint.QueueExpiration = TimeSpan.FromMinutes(1);
                endpoint.SetQueueArgument("x-max-length", 1000);
                endpoint.DiscardFaultedMessages();
                endpoint.DiscardSkippedMessages();
                handle(endpoint);
            });
    }
}
