using System.Net.Security;
using BsnCloud.Domain;
using MassTransit;

namespace BsnCloud.Messaging;

/// <summary>The connection to RabbitMQ, and the queues on which this process hears the others' news.</summary>
internal sealed class Broker(Uri url, BusNames names)
{
    private const int PlainPort = 5672;
    private const int SecurePort = 5671;
    private const string DefaultAccount = "guest";

    /// <summary>The client gives a connection up when it has heard nothing for four of these.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(4);

    private bool IsSecure => url.Scheme == "amqps";

    public static Broker At(string address, BusNames names)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || url.Scheme is not ("amqp" or "amqps"))
        {
            throw new InputException("The bus must be a URL like amqp://user:password@host:5672/ or amqps://….");
        }

        return new Broker(url, names);
    }

    public void Configure(IRabbitMqBusFactoryConfigurator rabbit, LiveFeed feed, bool wantsStatuses)
    {
        var virtualHost = Uri.UnescapeDataString(url.AbsolutePath[1..]);
        var defaultPort = IsSecure ? SecurePort : PlainPort;
        var port = url.Port > 0 ? url.Port : defaultPort;
        rabbit.Host(url.DnsSafeHost, (ushort)port, virtualHost.Length > 0 ? virtualHost : "/", ConfigureHost);
        rabbit.MessageTopology.SetEntityNameFormatter(names);

        rabbit.ReceiveEndpoint(names.Of($"alerts-{feed.ProcessId:N}"), queue =>
        {
            MakeTransient(queue);
            queue.Handler<AlertsMessage>(got => feed.ReceiveAsync(got.Message.Sender, () => new AlertsChanged(got.Message.Ids)));
            queue.Handler<AccessMessage>(got => feed.ReceiveAsync(got.Message.Sender, () => new AccessChanged(got.Message.OrganizationId)));
        });
        if (wantsStatuses)
        {
            rabbit.ReceiveEndpoint(names.Of($"statuses-{feed.ProcessId:N}"), queue =>
            {
                MakeTransient(queue);
                queue.Handler<StatusesMessage>(got => feed.ReceiveAsync(got.Message.Sender, got.Message.ToNews));
            });
        }
    }

    /// <summary>Each process has queues of its own, which go when it does.</summary>
    private static void MakeTransient(IRabbitMqReceiveEndpointConfigurator queue)
    {
        queue.Durable = false;
        queue.AutoDelete = true;
        queue.ConcurrentMessageLimit = 1;
        queue.PrefetchCount = 32;
        queue.PublishFaults = false;
        queue.QueueExpiration = TimeSpan.FromMinutes(1);
        queue.SetQueueArgument("x-max-length", 1000);
        queue.DiscardFaultedMessages();
        queue.DiscardSkippedMessages();
    }

    private void ConfigureHost(IRabbitMqHostConfigurator host)
    {
        var account = url.UserInfo.Split(':', 2);
        host.Username(account[0].Length > 0 ? Uri.UnescapeDataString(account[0]) : DefaultAccount);
        host.Password(account.Length > 1 ? Uri.UnescapeDataString(account[1]) : DefaultAccount);
        host.Heartbeat(Heartbeat);
        host.RequestedConnectionTimeout(ConnectWithin);
        if (IsSecure)
        {
            host.UseSsl(tls =>
            {
                tls.ServerName = url.DnsSafeHost;
                tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors);
            });
        }
    }
}
