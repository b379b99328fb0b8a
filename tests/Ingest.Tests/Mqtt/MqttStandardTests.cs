using System.Text;
using BsnCloud.Domain.Access;
using MQTTnet;
using static BsnCloud.Ingest.Tests.Mqtt.RawClient;

namespace BsnCloud.Ingest.Tests.Mqtt;

public class MqttStandardTests(SharedService shared) : IClassFixture<SharedService>
{
    private const byte Malformed = 0x81;
    private const byte ProtocolError = 0x82;
    private const byte TopicNameInvalid = 0x90;

    private TestService Service => shared.Service;

    [Theory]
    [InlineData(V311, 1, "bsn/v1/frame", "{}")]
    [InlineData(V311, 2, "/BSN/v1/helth", "{}")]
    [InlineData(V311, 0, "ward/3", """{"Frames":[]}""")]
    [InlineData(V311, 1, "ward/3", "BSN\u0001")]
    [InlineData(V5, 0, "frames", "{}")]
    public async Task Field_case_49_a_mistyped_topic_that_no_code_can_tell_of_ends_the_connection(
        int version, int qos, string topic, string payload)
    {
        var good = await shared.NewPayloadsAsync(1);
        using var client = await ConnectAsync(Service, version);

        await client.PublishAsync(1, good[0]);
        await client.PublishAsync(2, Encoding.UTF8.GetBytes(payload), topic, qos);

        await client.ExpectPubAckAsync(1);
        await client.ExpectGoodbyeAsync(TopicNameInvalid);
        await Service.LastRejectionAsync("no such topic");
    }

    [Fact]
    public async Task Field_case_49_a_devices_own_status_message_does_not_cost_it_its_frames()
    {
        using var client = await ConnectAsync(Service, V311);

        await client.PublishAsync(1, "online"u8.ToArray(), "devices/7/status");
        await client.PublishAsync(2, NoFrames);

        await client.ExpectPubAckAsync(1);
        await client.ExpectPubAckAsync(2);
    }

    [Theory]
    [InlineData(V311)]
    [InlineData(V5)]
    public async Task Field_case_50_a_client_id_is_taken_over_within_its_key_only(int version)
    {
        using var old = await ConnectAsync(Service, version, "esp32");
        using var neighbour = await ConnectAsync(Service, version, "esp32", key: await Service.CreateKeyAsync(Role.Gateway));
        using var stranger = await ConnectAsync(Service, version, "esp32", key: "bsn_wrong");
        using var nameless = await ConnectAsync(Service, version);
        using var alsoNameless = await ConnectAsync(Service, version);
        await old.PingAsync();

        using var successor = await ConnectAsync(Service, version, "esp32");
        await old.ExpectGoodbyeAsync(0x8e);
        using var third = await ConnectAsync(Service, version, "esp32");
        await successor.ExpectGoodbyeAsync(0x8e);

        await third.PingAsync();
        await neighbour.PingAsync();
        await nameless.PingAsync();
    }

    [Theory]
    [InlineData(new byte[] { }, true)]
    [InlineData(new byte[] { 0x17, 1 }, true)]
    [InlineData(new byte[] { 0x17, 0 }, false)]
    [InlineData(new byte[] { 0x27, 0, 0, 0, 40 }, false)]
    public async Task Field_case_50_a_reason_is_left_out_when_it_is_unwanted_or_too_long(byte[] properties, bool hasReason)
    {
        using var client = await ConnectAsync(Service, V5, "reasons", properties: properties);

        await client.PublishAsync(1, "not JSON"u8.ToArray());

        var answer = await client.ReadAsync();
        Assert.Equal([0x40, 0x99], [answer[0], answer[4]]);
        Assert.Equal(hasReason, answer.Length > 6);
    }

    [Fact]
    public async Task Field_case_50_a_receipt_that_is_too_large_for_the_client_is_not_sent()
    {
        using var client = await ConnectAsync(Service, V5, "small", properties: [0x27, 0, 0, 0, 40]);
        await client.SubscribeAsync(Receipts);

        await client.PublishAsync(1, NoFrames);

        await client.ExpectPubAckAsync(1);
    }

    [Theory]
    [InlineData(Frames, new byte[] { 0x23, 0, 1 })]
    [InlineData(Frames, new byte[] { 0x01, 1, 0x26, 0, 1, 0x61, 0, 0, 0x23, 0, 0 })]
    [InlineData("", new byte[] { 0x23, 0, 9 })]
    public async Task Field_case_50_a_topic_alias_is_refused(string topic, byte[] properties)
    {
        using var client = await ConnectAsync(Service, V5);

        await client.PublishAsync(1, NoFrames, topic, properties: properties);

        await client.ExpectGoodbyeAsync(0x94);
    }

    [Theory]
    [InlineData(0x36, "0001 61 0001 P", Malformed)] // QoS 3
    [InlineData(0x32, "0001 61 0000 P", ProtocolError)] // Packet id 0
    [InlineData(0x32, "0000 0001 P", ProtocolError)] // No topic
    [InlineData(0x32, "0001 23 0001 P", TopicNameInvalid)] // A wildcard
    [InlineData(0x32, "0001 00 0001 P", Malformed)] // NUL
    [InlineData(0x32, "0001 ff 0001 P", Malformed)] // Not UTF-8
    [InlineData(0x80, "0001 P 0001 61 00", Malformed)] // SUBSCRIBE without its flags
    [InlineData(0x82, "0001 P 0001 61 03", Malformed)] // SUBSCRIBE with QoS 3
    [InlineData(0x82, "0001 P", ProtocolError)] // SUBSCRIBE to nothing
    [InlineData(0xa2, "0001 P", ProtocolError)] // UNSUBSCRIBE from nothing
    [InlineData(0x60, "0001", Malformed)] // PUBREL without its flags
    [InlineData(0xc0, "00", Malformed)] // PINGREQ with a body
    [InlineData(0xd0, "", ProtocolError)] // PINGRESP
    public async Task Field_case_50_a_packet_that_breaks_the_standard_ends_the_connection(byte kind, string body, byte code)
    {
        foreach (var version in new[] { V311, V5 })
        {
            using var client = await ConnectAsync(Service, version);
            var noProperties = version == V5 ? "00" : "";

            await client.SendAsync(kind, Convert.FromHexString(body.Replace("P", noProperties).Replace(" ", "")));

            await client.ExpectGoodbyeAsync(code);
        }
    }

    [Theory]
    [InlineData(6, true, new byte[] { }, 0x01)]
    [InlineData(V311, false, new byte[] { }, 0x02)]
    [InlineData(V5, true, new byte[] { 0x15, 0, 1, 0x61 }, 0x8c)]
    [InlineData(V5, true, new byte[] { 0x21, 0, 0 }, ProtocolError)]
    [InlineData(V5, true, new byte[] { 0x27, 0, 0, 0, 0 }, ProtocolError)]
    public async Task Field_case_50_a_connect_that_cannot_be_served_is_told_why(int version, bool clean, byte[] properties, byte code)
    {
        using var client = await ConnectAsync(Service, version, clean: clean, properties: properties);

        Assert.Equal([0x20, code], [client.ConnAck[0], client.ConnAck[3]]);
        Assert.Empty(await client.ReadAsync());
    }

    [Fact]
    public async Task Field_case_50_what_is_announced_is_what_is_served()
    {
        using var library = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", new Uri(Service.MqttUrl).Port);
        var announced = await library.ConnectAsync(options.WithCredentials("any", Service.Admin.Key).Build());
        using var client = await ConnectAsync(Service, V5);

        Assert.Equal(64, (int?)announced.ReceiveMaximum);
        Assert.Equal(0, announced.TopicAliasMaximum);
        Assert.False(announced.WildcardSubscriptionAvailable);
        Assert.Equal(0xa2, await client.SubscribeAsync("bsn/v1/#"));
        Assert.False(announced.SharedSubscriptionAvailable);
        Assert.Equal(0x9e, await client.SubscribeAsync($"$share/group/{Receipts}"));
        Assert.True(announced.SubscriptionIdentifiersAvailable);
        Assert.Equal(0, await client.SubscribeAsync(Receipts, [0x0b, 7]));
        await client.PublishAsync(1, NoFrames);
        Assert.Contains(Convert.ToHexString([.. Text(Receipts), 2, 0x0b, 7]), Convert.ToHexString(await client.ReadAsync()));
    }

    [Fact]
    public async Task A_silent_client_is_told_that_its_keep_alive_ran_out()
    {
        using var client = await ConnectAsync(Service, V5, keepAlive: 1);

        await client.ExpectGoodbyeAsync(0x8d);
    }

    [Fact]
    public async Task Field_case_51_a_C_string_with_nan_is_stored_by_either_transport()
    {
        await Service.Admin.AddSubjectAsync("c");
        var payload = Encoding.UTF8.GetBytes($$"""
            {"frames":[{"subject":"c","start":{{Service.NowMs}},"rateHz":50,"nodes":[{"node":"waist","x":[0,-nan],"y":[0,0],"z":[1,1]}]}]}
            """ + '\0');
        using var client = await ConnectAsync(Service, V5);

        await client.PublishAsync(1, payload);
        await client.PublishAsync(2, "{}\0"u8.ToArray(), "bsn/v1/health");

        await client.ExpectPubAckAsync(1);
        await client.ExpectPubAckAsync(2);
        var receipt = await Service.Admin.PostAsync("frames", new ByteArrayContent(payload));
        Assert.Equal(1, receipt.GetProperty("duplicates").GetInt32());
    }
}
