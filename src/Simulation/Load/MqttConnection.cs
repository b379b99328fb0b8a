using System.Buffers;
using BsnCloud.Domain;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace BsnCloud.Simulation.Load;

/// <summary>The service may hang up, so each send connects again if need be.</summary>
internal sealed class MqttConnection(Uri server, string key) : IGatewayConnection
{
    private readonly IMqttClient mqtt = new MqttClientFactory().CreateMqttClient();

    public async Task<bool> SendAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        var message = new MqttApplicationMessage
        {
            Topic = "bsn/v1/frames",
            Payload = new ReadOnlySequence<byte>(payload),
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        };
        MqttClientPublishResult result;
        try
        {
            if (!mqtt.IsConnected)
            {
                await mqtt.ConnectAsync(Options(), cancellation);
            }

            result = await mqtt.PublishAsync(message, cancellation);
        }
        catch (Exception closed) when (closed is MqttCommunicationException or InvalidOperationException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }

        if (!result.IsSuccess)
        {
            throw new InputException($"The service did not take the frames: {result.ReasonString}");
        }

        return true;
    }

    public void Dispose() => mqtt.Dispose();

    private MqttClientOptions Options() => new MqttClientOptionsBuilder()
        .WithTcpServer(server.Host, server.Port)
        .WithCredentials("bench", key)
        .WithNoKeepAlive()
        .Build();
}
