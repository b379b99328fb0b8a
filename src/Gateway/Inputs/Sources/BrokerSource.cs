using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Uplinks;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace BsnCloud.Gateway.Inputs.Sources;

/// <summary>
/// Subscribes to a topic on a local broker. The session lasts, so the broker keeps QoS 1 messages while the gateway restarts.
/// </summary>
internal sealed class BrokerSource(InputSettings input, Problems problems, TimeProvider clock) : IInputSource
{
    /// <summary>With the prefix, that makes the 23 characters of a client id that every MQTT 3.1.1 broker takes.</summary>
    private const int IdentityBytes = 10;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    public bool DeliversMessages => true;

    public async Task RunAsync(Feed feed, CancellationToken stop)
    {
        var options = ClientOptions();
        while (true)
        {
            string cause;
            try
            {
                cause = await ListenAsync(options, feed, stop);
            }
            catch (Exception failure) when (!stop.IsCancellationRequested)
            {
                cause = failure.GetBaseException().Message.TrimEnd('.');
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                throw new OperationCanceledException(stop);
            }

            problems.Raise(input.Name, $"Cannot read {input.Name} at {input.Broker}: {cause}. Trying again.");
            await Task.Delay(RetryAfter, clock, stop);
        }
    }

    private static async Task TakeAsync(MqttApplicationMessageReceivedEventArgs received, Feed feed, CancellationToken stop)
    {
        if (stop.IsCancellationRequested)
        {
            // Without an acknowledgement, the broker keeps the message for the next run.
            received.ProcessingFailed = true;
            return;
        }

        // A retained message is an old measurement, which must not be dated now.
        if (!received.ApplicationMessage.Retain)
        {
            await feed(received.ApplicationMessage.Payload.ToArray());
        }
    }

    private MqttClientOptions ClientOptions()
    {
        var broker = input.Broker ?? throw new InvalidOperationException("The input has no broker.");
        var identity = SHA256.HashData(Encoding.UTF8.GetBytes($"{Environment.MachineName}\n{input.Topic}\n{input.Subject}"));
        var options = MqttAddress.OptionsFor(new Uri(broker), PrivateAuthority.Load(input.Ca))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId("bsn" + Convert.ToHexStringLower(identity, 0, IdentityBytes))
            .WithCleanSession(false);
        if (input.Username is not null)
        {
            options = options.WithCredentials(input.Username, input.Password);
        }

        return options.Build();
    }

    /// <returns>Why it has ended.</returns>
    private async Task<string> ListenAsync(MqttClientOptions options, Feed feed, CancellationToken stop)
    {
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received => TakeAsync(received, feed, stop);
        client.DisconnectedAsync += _ =>
        {
            closed.TrySetResult();
            return Task.CompletedTask;
        };

        var connected = await client.ConnectAsync(options, stop);
        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            return $"it answered {connected.ResultCode}";
        }

        var subscribed = await client.SubscribeAsync(input.Topic, MqttQualityOfServiceLevel.AtLeastOnce, stop);
        if (subscribed.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            return "it refused the subscription";
        }

        problems.Clear(input.Name, $"Subscribed to {input.Name}.");
        await closed.Task.WaitAsync(stop);
        return "it closed the connection";
    }
}
