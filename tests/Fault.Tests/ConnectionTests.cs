using System.Net;
using BsnCloud.Domain.Postures;
using BsnCloud.Messaging;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Fault.Tests;

/// <summary>Faults on the way to the servers, which stay up.</summary>
[Collection<SharedServers>]
public class ConnectionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Field_case_36_a_fall_alerts_after_every_connection_to_the_database_has_died(bool isPooled)
    {
        var connection = await Servers.NewDatabaseAsync();
        using var pooler = isPooled ? await PgBouncer.StartAsync(connection, "server_login_retry = 1") : null;
        using var proxy = SilentProxy.ToDatabase(pooler?.Connection ?? connection);

        // With no time limit on commands, nothing else would end the wait.
        await using var service = await TestService.StartAsync(keys: $"Database={proxy.Address};Command Timeout=0");
        await service.Admin.AddSubjectAsync("ada");
        var frames = new Scene("ada").Do(Posture.Walking, 20).Fall().EndingAt(service.NowMs);
        await service.Admin.SendFramesAsync(frames[..10]);
        await Eventually.TrueAsync(async () => (await service.Admin.GetAsync("subjects/ada")).GetProperty("current").ToString() != "");

        proxy.Silence();
        await SucceedsAsync(() => service.Admin.SendFramesAsync(frames[10..]));

        await SucceedsAsync(async () => Assert.Single(await service.Admin.AlertsAsync("ada")));
    }

    [Fact]
    public async Task Field_case_36_a_dead_connection_to_the_broker_is_replaced()
    {
        using var proxy = SilentProxy.ToBus(await Servers.BusAsync());
        await using var first = await TestService.StartAsync(Store.Timescale, keys: $"Bus={proxy.Address}");
        await using var second = await TestService.StartAsync(keys: [$"Database={first.Connection}", $"Bus={proxy.Address}", "Roles=api"]);
        await NewsPassesAsync(first, second);

        proxy.Silence();

        await NewsPassesAsync(first, second);
        await Eventually.TrueAsync(async () => (await first.Admin.Http.GetAsync("/health/ready")).StatusCode == HttpStatusCode.OK);
        await first.StopAsync();
    }

    private static async Task SucceedsAsync(Func<Task> call) =>
        await Eventually.GetAsync(async () => await Record.ExceptionAsync(call), failure => failure is null);

    private static async Task NewsPassesAsync(TestService from, TestService to)
    {
        var news = new AccessChanged(Guid.NewGuid());
        var heard = false;
        using var listening = to.Services.GetRequiredService<LiveFeed>().Subscribe<AccessChanged>(got => heard |= got == news);
        await Eventually.TrueAsync(() =>
        {
            from.Services.GetRequiredService<LiveFeed>().Publish(news);
            return heard;
        });
    }
}
