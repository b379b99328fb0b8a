using System.Net;
using System.Net.Sockets;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Running;
using BsnCloud.Gateway.Tests.Fixtures;
using BsnCloud.Gateway.Tests.Inputs.Formats.Wimoca;
using MQTTnet;
using MQTTnet.Server;

namespace BsnCloud.Gateway.Tests.Running;

public class ListeningTests : Scratch
{
    private string Port => Path.Combine(Folder, "tty");

    [Theory]
    [InlineData(InputSettings.WimocaBody)]
    [InlineData(InputSettings.WimocaBackbone)]
    public Task Wimoca_messages_are_read_from_a_port_that_is_unplugged_and_comes_back(string format) =>
        ListenAsync([new() { Serial = Port, Subject = "a", Format = format }], async server =>
        {
            await LoggedAsync("Cannot read the serial port", times: 1);
            foreach (var (round, tilt, digit) in new[] { (1, TiltTable.FaceUp, '5'), (2, TiltTable.OnLeft, '7') })
            {
                using var device = new PseudoTerminal(Port);
                await LoggedAsync("is open", times: round);
                device.Send([0x81, 0xFF, 0x0D, 0x03, 0x11]);
                device.Send(format == InputSettings.WimocaBody
                    ? WimocaTests.Body(1, tilt)
                    : [0xFF, 9, (byte)digit, 0xFF, 10, (byte)digit, 0xFF, 11, (byte)digit]);
                await UntilAsync(
                    () => server.Stored.Any(frame => frame.Nodes[0] is { Node: "chest", TiltCodes: [.., var last] } && last == tilt));
            }
        });

    [Fact]
    public Task Csv_and_frames_are_read_from_a_port() =>
        ListenAsync([new() { Serial = Port, Subject = "a", RateHz = 50, Placement = "thigh" }], async server =>
    {
        await LoggedAsync("Cannot read the serial port", times: 1);
        using var device = new PseudoTerminal(Port);
        await LoggedAsync("is open", times: 1);
        device.Send(Encoding.ASCII.GetBytes("x,y,z\r\n" + string.Concat(Enumerable.Repeat("0,0,9.81\r\n", 70))));
        device.Send([.. JsonFrames.Write([Second(0)]), (byte)'\n']);
        await UntilAsync(() => server.Stored.Sum(frame => frame.SampleCount) == 120);
        Assert.Equal(["thigh", "waist"], server.Stored.Select(frame => frame.Nodes[0].Node).Distinct().Order());
    });

    [Fact]
    public async Task Topics_on_a_local_broker_feed_several_subjects()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var port = ((IPEndPoint)probe.LocalEndpoint).Port;
        probe.Stop();
        var options = new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback).WithDefaultEndpointBoundIPV6Address(IPAddress.None).Build();
        using var broker = new MqttServerFactory().CreateMqttServer(options);
        Task Publish(string topic, byte[] payload) =>
            broker.InjectApplicationMessage(
                new InjectedMqttApplicationMessage(new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload).Build()));
        var input = new InputSettings { Broker = $"mqtt://127.0.0.1:{port}" };
        await ListenAsync([input with { Topic = "frames/#" }, input with { Topic = "bed/3", Subject = "c", RateHz = 25 }], async server =>
        {
            await LoggedAsync("Cannot read topic", times: 2);
            await broker.StartAsync();
            await LoggedAsync("Subscribed", times: 2);
            await Publish("frames/1", JsonFrames.Write([Second(0, "a")]));
            await Publish("frames/2", BinaryFrames.Write([Second(0, "b")]));
            await Publish("bed/3", "0,0,1\n0,0,1"u8.ToArray());
            await UntilAsync(() => server.Stored.Count == 3);
            Assert.Equal([("a", 50), ("b", 50), ("c", 2)], server.Stored.Select(frame => (frame.Subject, frame.SampleCount)).Order());
        });
    }

    [Fact]
    public async Task Standard_input_is_sent_to_its_end_and_a_bad_line_fails_the_run()
    {
        await using var server = await ScriptedServer.StartAsync();
        await using var run = await StartAsync(server, [new() { Stdin = true }]);
        byte[] text = [.. JsonFrames.Write([Second(0)]), .. "\n{oops\n"u8, .. JsonFrames.Write([Second(1)])];
        var failure = await Assert.ThrowsAsync<InputException>(() => run.ListenAsync(() => new MemoryStream(text), Soon));
        Assert.StartsWith("standard input, line 2: The payload is not valid JSON", failure.Message);
        Assert.Equal([0, 1], Numbers(server.Stored));
    }

    private Task LoggedAsync(string words, int times) =>
        UntilAsync(() => Logged.Count(line => line.Contains(words, StringComparison.Ordinal)) >= times);

    private Task<GatewayRun> StartAsync(ScriptedServer server, InputSettings[] inputs) =>
        GatewayRun.StartAsync(
            new() { Server = server.Url, Key = "k", Spool = Path.Combine(Folder, "spool"), Inputs = inputs },
            TextWriter.Null,
            this,
            TimeProvider.System);

    private async Task ListenAsync(InputSettings[] inputs, Func<ScriptedServer, Task> meanwhile)
    {
        await using var server = await ScriptedServer.StartAsync();
        await using var run = await StartAsync(server, inputs);
        using var stop = new CancellationTokenSource();
        var listening = run.ListenAsync(() => Stream.Null, stop.Token);
        try
        {
            await meanwhile(server);
        }
        finally
        {
            await stop.CancelAsync();
            await listening;
        }
    }
}
