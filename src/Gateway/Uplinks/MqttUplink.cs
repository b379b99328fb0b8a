using System.Buffers;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Threading.Channels;
using BsnCloud.Domain.Frames;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>Waits for the service's receipt as well as the PUBACK, which alone does not tell stored from rejected.</summary>
internal sealed class MqttUplink(Uri server, string key, X509Certificate2Collection? roots) : IUplink
{
    private const string ReceiptTopic = "bsn/v1/receipts";
    private const string TimeTopic = "bsn/v1/time";

    private IMqttClient? client;
    private ChannelReader<Reply>? replies;

    public async Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation)
    {
        var reply = await ExchangeAsync("bsn/v1/frames", payload, (answer, packetId) => answer.PacketId == packetId, cancellation);
        return reply.Error is null
            ? reply.Receipt
            : throw new UplinkException(Fault.Refused, $"{server.Authority} refused the frames: {reply.Error}");
    }

    public async Task<long?> ReportAsync(GatewayHealth health, CancellationToken cancellation)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(health, JsonSerializerOptions.Web);
        var reply = await ExchangeAsync(
            "bsn/v1/health", body, (answer, packetId) => answer.ServerTime is not null || answer.PacketId == packetId, cancellation);
        return reply.ServerTime;
    }

    public void Dispose()
    {
        client?.Dispose();
        client = null;
    }

    private async Task<Reply> ExchangeAsync(string topic, byte[] payload, Func<Reply, int?, bool> answers, CancellationToken cancellation)
    {
        Reply? reply = null;
        try
        {
            if (client is not { IsConnected: true })
            {
                await ConnectAsync(cancellation);
            }

            var published = await client!.PublishBinaryAsync(
                topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain: false, cancellation);
            if (published.ReasonCode == MqttClientPublishReasonCode.NotAuthorized)
            {
                throw new UplinkException(
                    Fault.Refused, $"{server.Authority} refused the key: {published.ReasonString ?? "not authorized"}");
            }

            while (reply is null)
            {
                reply = await replies!.ReadAsync(cancellation) is var next && answers(next, published.PacketIdentifier) ? next : null;
            }

            return reply;
        }
        catch (Exception failure) when (failure is not UplinkException && !cancellation.IsCancellationRequested)
        {
            throw UplinkException.Unreachable(server, failure is ChannelClosedException or OperationCanceledException
                ? new MqttCommunicationException("It closed the connection.")
                : failure);
        }
        finally
        {
            // A late answer must not be taken for the next exchange's.
            if (reply is null)
            {
                Dispose();
            }
        }
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        Dispose();
        var inbox = Channel.CreateBounded<Reply>(new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest });
        (client, replies) = (new MqttClientFactory().CreateMqttClient(), inbox.Reader);
        client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(inbox.Writer.TryWrite(Reply.Read(received.ApplicationMessage.Payload.ToArray())));
        client.DisconnectedAsync += _ => Task.FromResult(inbox.Writer.TryComplete());
        var options = MqttAddress.OptionsFor(server, roots).WithClientId($"bsn-{Guid.NewGuid():N}").WithCredentials("gateway", key).Build();
        var result = await client.ConnectAsync(options, cancellation);
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            var answer = result.ReasonString ?? result.ResultCode.ToString();
            throw result.ResultCode is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized
                ? new UplinkException(Fault.Refused, $"{server.Authority} refused the key: {answer}")
                : new UplinkException(Fault.Passing, $"{server.Authority} answered {answer}");
        }

        await client.SubscribeAsync(
            new MqttClientSubscribeOptionsBuilder().WithTopicFilter(ReceiptTopic).WithTopicFilter(TimeTopic).Build(), cancellation);
    }
}
