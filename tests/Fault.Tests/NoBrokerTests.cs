using System.Collections.Concurrent;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Messaging;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Fault.Tests;

[Collection<SharedServers>]
public class NoBrokerTests
{
    [Fact]
    public async Task Field_case_44_two_processes_without_a_bus_alert_for_each_others_partitions()
    {
        await using var first = await TestService.StartAsync(Store.Timescale);
        await using var second = await TestService.StartAsync(keys: $"Database={first.Connection}");
        await Eventually.GetAsync(
            () => first.Services.GetRequiredService<WorkerRoster>().LeasesAsync(default),
            leases => leases.CountBy(lease => lease.Owner).Count(owner => owner.Key != Lease.Nobody && owner.Value == 8) == 2);

        // Neighbouring partitions have different owners.
        foreach (var id in new[] { "ada", "bea" })
        {
            await first.Admin.AddSubjectAsync(id);
            await first.Admin.SendFramesAsync(new Scene(id).Do(Posture.Walking, 20).Fall().EndingAt(first.NowMs));
            await Eventually.GetAsync(() => second.Admin.AlertsAsync(id), alerts => alerts.Count == 1);
        }

        await first.StopAsync();
    }

    [Fact]
    public async Task Field_case_44_the_bus_keeps_no_frames_for_a_partition_that_has_moved_away()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton(TimeProvider.System).AddBsnMessaging(null, "store", wantsStatuses: false);
        using var host = builder.Build();
        await host.StartAsync();
        var sender = host.Services.GetRequiredService<FrameSender>();
        var receiver = host.Services.GetRequiredService<FrameReceiver>();
        var received = new ConcurrentQueue<Arrival>();
        Task PassesAsync(int partition, long sequence) => Eventually.TrueAsync(() =>
        {
            sender.Send(new Arrival(partition, sequence, default, []));
            return received.Any(arrival => arrival.Sequence == sequence);
        });

        using var owning = new CancellationTokenSource();
        using var ending = new CancellationTokenSource();
        var staying = receiver.ReceiveAsync(0, received.Enqueue, ending.Token);
        var moving = receiver.ReceiveAsync(1, received.Enqueue, owning.Token);
        await PassesAsync(partition: 1, sequence: 1);
        await owning.CancelAsync();
        await moving;

        sender.Send(new Arrival(1, 2, default, []));
        await PassesAsync(partition: 0, sequence: 3);

        // Whatever the bus had kept would come first when the partition returns.
        var returning = receiver.ReceiveAsync(1, received.Enqueue, ending.Token);
        await PassesAsync(partition: 1, sequence: 4);
        Assert.DoesNotContain(received, arrival => arrival.Sequence == 2);

        await ending.CancelAsync();
        await Task.WhenAll(staying, returning);
        await host.StopAsync();
    }
}
