using Microsoft.Extensions.DependencyInjection;
using static BsnCloud.Ingest.Tests.Mqtt.RawClient;

namespace BsnCloud.Ingest.Tests.Mqtt;

public class MqttHoldingTests(SharedService shared) : IClassFixture<SharedService>
{
    private TestService Service => shared.Service;

    [Theory]
    [InlineData(V311, 100)]
    [InlineData(V5, 10)]
    public async Task Field_case_48_publishes_are_held_through_an_outage_and_acknowledged_in_order(int version, int count)
    {
        var payloads = await shared.NewPayloadsAsync(count);
        var before = await shared.StoredAsync();
        using var client = await ConnectAsync(Service, version);

        await shared.FailCommitsAsync(async () =>
        {
            for (var id = 1; id <= count; id++)
            {
                await client.PublishAsync(id, payloads[id - 1]);
            }

            // This one needs no commit, and must still wait its turn.
            await client.PublishAsync(count + 1, NoFrames);
            await client.PingAsync();
        });

        for (var id = 1; id <= count + 1; id++)
        {
            await client.ExpectPubAckAsync(id);
        }

        Assert.Equal(before + count, await shared.StoredAsync());
    }

    [Fact]
    public async Task Field_case_48_a_sender_far_past_the_Receive_Maximum_loses_nothing()
    {
        const int Count = 1500;
        var payloads = await shared.NewPayloadsAsync(1);
        using var client = await ConnectAsync(Service, V5);

        await shared.FailCommitsAsync(async () =>
        {
            await client.PublishAsync(1, payloads[0]);
            for (var id = 2; id <= Count; id++)
            {
                await client.PublishAsync(id, NoFrames);
            }
        });

        for (var id = 1; id <= Count; id++)
        {
            await client.ExpectPubAckAsync(id);
        }
    }

    [Fact]
    public async Task Field_case_48_what_was_held_is_stored_though_its_sender_has_left()
    {
        var payloads = await shared.NewPayloadsAsync(1);
        var before = await shared.StoredAsync();

        await shared.FailCommitsAsync(async () =>
        {
            using var client = await ConnectAsync(Service, V5);
            await client.PublishAsync(0, payloads[0], qos: 0);
            await client.PingAsync();
        });

        await Eventually.TrueAsync(async () => await shared.StoredAsync() == before + 1);
    }

    [Fact]
    public async Task Field_case_48_with_no_memory_left_a_publish_waits_unread_and_its_sender_is_kept_alive()
    {
        const int Piece = 4096;
        var admission = Service.Services.GetRequiredService<Admission>();
        using var client = await ConnectAsync(Service, V311, keepAlive: 2);
        var taken = 0;
        while (admission.TryHold(Piece))
        {
            taken += Piece;
        }

        await client.PublishAsync(1, [.. NoFrames, .. Enumerable.Repeat((byte)' ', Piece)]);
        var whileFull = await client.ReadAsync();
        admission.Release(taken);

        Assert.Equal([0xd0, 0], whileFull);
        Assert.Equal(1, IdOfPubAck(await Eventually.GetAsync(client.ReadAsync, packet => packet is not [0xd0, 0])));
    }

    [Fact]
    public async Task Field_case_48_a_key_over_its_rate_is_slowed_and_a_stop_is_announced()
    {
        await using var service = await TestService.StartAsync(Store.Sqlite, null, "Ingest:RequestsPerSecond=3");
        using var client = await ConnectAsync(service, V5);

        for (var id = 1; id <= 5; id++)
        {
            await client.PublishAsync(id, NoFrames);
        }

        for (var id = 1; id <= 5; id++)
        {
            await client.ExpectPubAckAsync(id);
        }

        await service.StopAsync();
        await client.ExpectGoodbyeAsync(0x8b);
    }

    [Theory]
    [InlineData(V311)]
    [InlineData(V5)]
    public async Task Field_case_48_a_session_that_was_asked_for_is_there_after_a_break(int version)
    {
        byte[] anHour = [0x11, 0, 0, 0x0e, 0x10];
        var id = $"kept-{version}";
        using (var first = await ConnectAsync(Service, version, id, clean: false, anHour))
        {
            Assert.False(first.SessionPresent);
            await first.SubscribeAsync(Receipts);
        }

        using var second = await ConnectAsync(Service, version, id, clean: false, anHour);
        await second.PublishAsync(1, NoFrames);
        Assert.True(second.SessionPresent);
        Assert.Equal(0x30, (await second.ReadAsync())[0]);

        using var afresh = await ConnectAsync(Service, version, id);
        using var afterThat = await ConnectAsync(Service, version, id, clean: false);
        Assert.False(afresh.SessionPresent);
        Assert.False(afterThat.SessionPresent);
    }

    [Fact]
    public async Task Field_case_48_a_session_is_promised_for_no_longer_than_it_is_kept_and_its_client_may_end_it()
    {
        byte[] forEver = [0x11, 0xff, 0xff, 0xff, 0xff];
        byte[] aDay = [0x11, 0, 0x01, 0x51, 0x80];
        using var client = await ConnectAsync(Service, V5, "for-ever", clean: false, forEver);
        await client.SendAsync(0xe0, [0, 5, 0x11, 0, 0, 0, 0]);
        Assert.Empty(await client.ReadAsync());

        using var again = await ConnectAsync(Service, V5, "for-ever", clean: false);

        Assert.Contains(Convert.ToHexString(aDay), Convert.ToHexString(client.ConnAck));
        Assert.False(again.SessionPresent);
    }
}
