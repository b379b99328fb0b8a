using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Uplinks;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace BsnCloud.Gateway.Inputs;

/// <summary>
/// Subscribes to a topic on a local broker. The session lasts, so the broker keeps QoS 1 messages while the gateway restarts.
/// </summary>
internal static class BrokerSource
{
    public static async Task RunAsync(InputSettings input, Func<ReadOnlyMemory<byte>, Task> feed, Problems problems, CancellationToken stop)
    {
        var identity = SHA256.HashData(Encoding.UTF8.GetBytes($"{Environment.MachineName}\n{input.Topic}\n{input.Subject}"));
        var builder = MqttAddress.OptionsFor(new Uri(input.Broker!), PrivateAuthority.Load(input.Ca))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId("bsn" + Convert.ToHexStringLower(identity, 0, 10))
            .WithCleanSession(false);
        var options = (input.Username is null ? builder : builder.WithCredentials(input.Username, input.Password)).Build();
        while (true)
        {
            string cause;
            try
            {
                cause = await ListenAsync(options, input, feed, problems, stop);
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
            await Task.Delay(TimeSpan.FromSeconds(1), stop);
        }
    }

    /// <returns>Why it has ended.</returns>
    private static async Task<string> ListenAsync(
        MqttClientOptions options, InputSettings input, Func<ReadOnlyMemory<byte>, Task> feed, Problems problems, CancellationToken stop)
    {
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.DisconnectedAsync += _ => Task.FromResult(closed.TrySetResult());

        // A retained message is an old measurement, which must not be dated now.
        client.ApplicationMessageReceivedAsync += received =>
        {
            received.ProcessingFailed = stop.IsCancellationRequested;
            return received.ProcessingFailed || received.ApplicationMessage.Retain
                ? Task.CompletedTask
                : feed(received.ApplicationMessage.Payload.ToArray());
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
