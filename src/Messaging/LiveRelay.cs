using System.Diagnostics;
using System.Threading.Channels;
using MassTransit;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Messaging;

/// <summary>Passes this process's news on to the others.</summary>
internal sealed class LiveRelay(LiveFeed feed, IBus bus, BusSender sender) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(RelayAsync(feed.Urgent, stoppingToken), RelayAsync(feed.Routine, stoppingToken));

    private async Task RelayAsync(ChannelReader<LiveNews> outbox, CancellationToken stopping)
    {
        await foreach (var news in outbox.ReadAllAsync(stopping))
        {
            await sender.TrySendAsync(limit => PublishAsync(news, limit), stopping);
        }
    }

    private Task PublishAsync(LiveNews news, CancellationToken limit) => news switch
    {
        AlertsChanged alerts => bus.Publish(new AlertsMessage(feed.ProcessId, [.. alerts.Ids]), limit),
        StatusesChanged statuses => bus.Publish(StatusesMessage.From(feed.ProcessId, statuses), limit),
        AccessChanged access => bus.Publish(new AccessMessage(feed.ProcessId, access.OrganizationId), limit),
        _ => throw new UnreachableException(),
    };
}
