using BsnCloud.Domain.Journal;
using MassTransit;

namespace BsnCloud.Messaging;

/// <summary>Consumes a partition's queue for as long as this process owns the partition.</summary>
public sealed class FrameReceiver
{
    private const int MaxQueueBytes = 32 << 20;
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(3);

    private readonly IBus bus;
    private readonly BusNames names;
    private readonly FrameRoutes routes;
    private readonly TimeProvider clock;

    internal FrameReceiver(IBus bus, BusNames names, FrameRoutes routes, TimeProvider clock)
    {
        this.bus = bus;
        this.names = names;
        this.routes = routes;
        this.clock = clock;
    }

    /// <summary>Hands over each arrival that comes, until cancelled. They may come twice, out of order or not at all.</summary>
    public async Task ReceiveAsync(int partition, Action<Arrival> receive, CancellationToken cancellation)
    {
        var handle = bus.ConnectReceiveEndpoint(names.Frames(partition), endpoint =>
        {
            endpoint.ConfigureConsumeTopology = false;
            endpoint.PublishFaults = false;
            endpoint.ConcurrentMessageLimit = 1;
            endpoint.PrefetchCount = 16;
            endpoint.DiscardFaultedMessages();
            endpoint.DiscardSkippedMessages();
            if (endpoint is IRabbitMqReceiveEndpointConfigurator queue)
            {
                // With no worker the queue must not grow: the journal has it all.
                queue.SetQuorumQueue();
                queue.QueueExpiration = TimeSpan.FromMinutes(10);
                queue.SetQueueArgument("x-max-length-bytes", MaxQueueBytes);
                queue.SetQueueArgument("x-message-ttl", StaleAfter);
            }

            endpoint.Handler<FramesMessage>(context =>
            {
                Array.ForEach(context.Message.ToArrivals(), receive);
                return Task.CompletedTask;
            });
        });

        routes.AddReceiver(partition);
        await Task.Delay(Timeout.InfiniteTimeSpan, clock, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        routes.RemoveReceiver(partition);

        using var limit = new CancellationTokenSource(StopWithin, clock);
        await handle.StopAsync(limit.Token).WaitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
