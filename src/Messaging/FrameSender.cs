using System.Diagnostics;
using System.Threading.Channels;
using BsnCloud.Domain.Journal;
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
    private readonly BusSender sender;
    private readonly TimeSpan busyPace;

    internal FrameSender(IBus bus, BusNames names, BusSender sender, TimeSpan busyPace) =>
        (this.bus, this.names, this.sender, this.busyPace) = (bus, names, sender, busyPace);

    /// <summary>Never waits. What the bus cannot take in time is dropped, and the worker reads it from the journal.</summary>
    public void Send(Arrival arrival) => outbox.Writer.TryWrite(arrival);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var load = new LoadMeter();
        while (await outbox.Reader.WaitToReadAsync(stoppingToken))
        {
            var started = Stopwatch.GetTimestamp();
            var gathered = new List<Arrival>();
            while (outbox.Reader.TryRead(out var arrival))
            {
                gathered.Add(arrival);
                load.Add(arrival.Frames.Count);
            }

            await sender.TrySendAsync(
                limit => Task.WhenAll(gathered.GroupBy(arrival => arrival.Partition).Select(group => SendAsync([.. group], limit))),
                stoppingToken);

            // A message costs as much as dozens of frames, so under load let some gather. An idle service never waits.
            if (load.PerSecond > BusyFramesASecond && busyPace - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } rest)
            {
                await Task.Delay(rest, stoppingToken);
            }
        }
    }

    private async Task SendAsync(Arrival[] arrivals, CancellationToken limit)
    {
        var endpoint = await bus.GetSendEndpoint(new Uri("exchange:" + names.Frames(arrivals[0].Partition)));
        await endpoint.Send(FramesMessage.From(arrivals), limit);
    }
}
