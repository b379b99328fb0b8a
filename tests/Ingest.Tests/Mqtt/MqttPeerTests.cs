using System.Text;

namespace BsnCloud.Ingest.Tests.Mqtt;

/// <summary>Against the clients of Mosquitto and Paho.</summary>
public class MqttPeerTests(SharedService shared) : IClassFixture<SharedService>
{
    /// <summary>Publishes each payload, and then subscribes: the SUBACK shows that the service has read them all.</summary>
    private const string PahoSender = """
        import sys
        import paho.mqtt.client as mqtt

        port, key, version, topic, *payloads = sys.argv[1:]
        api = [mqtt.CallbackAPIVersion.VERSION1] if hasattr(mqtt, "CallbackAPIVersion") else []
        client = mqtt.Client(*api, client_id="paho", protocol=int(version))
        acknowledged = []

        def send(*_):
            for payload in payloads:
                client.publish(topic, payload, qos=1)
            client.subscribe("bsn/v1/time")

        client.on_connect = send
        client.on_subscribe = lambda *_: print("sent")
        client.on_publish = lambda _client, _data, packet_id: acknowledged.append(packet_id)
        client.username_pw_set("any", key)
        client.connect("127.0.0.1", int(port))
        while len(acknowledged) < len(payloads):
            if client.loop() != mqtt.MQTT_ERR_SUCCESS:
                sys.exit("hung up")
        print(acknowledged)
        """;

    private string Port => $"{new Uri(shared.Service.MqttUrl).Port}";

    [Theory]
    [InlineData("mqttv31", "1")]
    [InlineData("mqttv311", "1")]
    [InlineData("mqttv311", "2")]
    [InlineData("mqttv5", "1")]
    [InlineData("mqttv5", "2")]
    public async Task Mosquitto_publishes_and_reads_a_receipt(string version, string qos)
    {
        var payload = (await TextsAsync(1))[0];

        using var publisher = Mosquitto("mosquitto_pub", version, "-q", qos, "-t", RawClient.Frames, "-m", payload);
        Assert.Equal((0, ""), await publisher.EndAsync());

        using var asker = Mosquitto("mosquitto_rr", version, "-q", qos, "-t", RawClient.Frames, "-e", RawClient.Receipts, "-m", payload);
        Assert.Contains("\"duplicates\":1", (await asker.EndAsync()).Output);
    }

    [Theory]
    [InlineData("mqttv311", "connection was lost")]
    [InlineData("mqttv5", "Topic Name invalid")]
    public async Task Field_case_49_Mosquitto_reports_a_mistyped_topic(string version, string words)
    {
        using var publisher = Mosquitto("mosquitto_pub", version, "-q", "1", "-t", "bsn/v1/frmes", "-m", (await TextsAsync(1))[0]);

        Assert.Contains(words, (await publisher.EndAsync()).Output);
    }

    [Fact]
    public async Task Field_case_49_Paho_gets_no_acknowledgement_of_a_mistyped_topic()
    {
        using var sender = Paho("4", "bsn/frames", await TextsAsync(1));

        Assert.EndsWith("hung up", (await sender.EndAsync()).Output);
    }

    [Theory]
    [InlineData("4")]
    [InlineData("5")]
    public async Task Field_case_48_Paho_loses_nothing_in_an_outage(string version)
    {
        var payloads = await TextsAsync(5);
        var before = await shared.StoredAsync();
        Peer? sender = null;
        try
        {
            await shared.FailCommitsAsync(async () =>
            {
                sender = Paho(version, RawClient.Frames, payloads);
                Assert.Equal("sent", await sender.ReadLineAsync());
            });

            Assert.Equal((0, "[1, 2, 3, 4, 5]"), await sender!.EndAsync());
            Assert.Equal(before + 5, await shared.StoredAsync());
        }
        finally
        {
            sender?.Dispose();
        }
    }

    private async Task<List<string>> TextsAsync(int count) => (await shared.NewPayloadsAsync(count)).ConvertAll(Encoding.UTF8.GetString);

    private Peer Mosquitto(string program, string version, params string[] arguments) =>
        Peer.Mosquitto(program, ["-h", "127.0.0.1", "-p", Port, "-V", version, "-u", "any", "-P", shared.Service.Admin.Key, .. arguments]);

    private Peer Paho(string version, string topic, List<string> payloads) =>
        Peer.Paho(PahoSender, [Port, shared.Service.Admin.Key, version, topic, .. payloads]);
}
