using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using MassTransit;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Messaging;

/// <summary>Sends committed frames to their partitions: whatever has gathered goes in one message each.</summary>
public sealed class FrameSender : BackgroundService
{
    private const int BusyFramesASecond = 500;

    private readonly Channel<Arrival> outbox =
        Channel.CreateBounded<Arrival>(new BoundedChannelOptions(1024) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly IBus bus;
    private readonly BusNames names;
    private readonly FrameRoutes routes;
    private readonly BusSender sender;
    private readonly TimeSpan busyPace;
    private readonly TimeProvider clock;

    internal FrameSender(IBus bus, BusNames names, FrameRoutes routes, BusSender sender, TimeSpan busyPace, TimeProvider clock)
    {
        this.bus = bus;
        this.names = names;
        this.routes = routes;
        this.sender = sender;
        this.busyPace = busyPace;
        this.clock = clock;
    }

    /// <summary>Never waits. What the bus cannot take in time is dropped, and the worker reads it from the journal.</summary>
    public void Send(Arrival arrival) => outbox.Writer.TryWrite(arrival);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var load = new LoadMeter(clock);
        while (await outbox.Reader.WaitToReadAsync(stoppingToken))
        {
            var started = clock.ElapsedNow();
            var gathered = new List<Arrival>();
            while (outbox.Reader.TryRead(out var arrival))
            {
                gathered.Add(arrival);
                load.Add(arrival.Frames.Count);
            }

            var byPartition = gathered.GroupBy(arrival => arrival.Partition).Where(group => routes.LeadsSomewhere(group.Key));
            await sender.TrySendAsync(limit => Task.WhenAll(byPartition.Select(group => SendAsync([.. group], limit))), stoppingToken);

            // A message costs as much as dozens of frames, so under load let some gather. An idle service never waits.
            var rest = started + busyPace - clock.ElapsedNow();
            if (load.PerSecond > BusyFramesASecond && rest > TimeSpan.Zero)
            {
                await Task.Delay(rest, clock, stoppingToken);
            }
        }
    }

    private async Task SendAsync(Arrival[] arrivals, CancellationToken limit)
    {
        var endpoint = await bus.GetSendEndpoint(new Uri("exchange:" + names.Frames(arrivals[0].Partition)));
        await endpoint.Send(FramesMessage.From(arrivals), limit);
    }
}
