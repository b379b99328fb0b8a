using System.Buffers;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Threading.Channels;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>
/// Waits for the service's receipt as well as the PUBACK, which alone does not tell stored from rejected. The service may hold both back
/// while its database is away, so pings show meanwhile that the connection lives.
/// </summary>
internal sealed class MqttUplink(Uri server, string key, X509Certificate2Collection? roots, TimeProvider clock) : IUplink
{
    private const string FramesTopic = "bsn/v1/frames";
    private const string HealthTopic = "bsn/v1/health";
    private const string ReceiptTopic = "bsn/v1/receipts";
    private const string TimeTopic = "bsn/v1/time";
    private const int MostUnreadReplies = 16;

    private static readonly TimeSpan PingEvery = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private Connection? connection;
    private ElapsedTime? heardAt;

    /// <summary>Whether a reply belongs to the message that was published with this packet id.</summary>
    private delegate bool ReplyTest(Reply reply, int? packetId);

    public ElapsedTime? HeardAt
    {
        get
        {
            lock (gate)
            {
                return heardAt;
            }
        }
    }

    public async Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation)
    {
        var reply = await ExchangeAsync(FramesTopic, payload, AnswersFrames, cancellation);
        if (reply.Error is not null)
        {
            throw new UplinkException(Fault.Refused, $"{server.Authority} refused the frames: {reply.Error}");
        }

        return reply.ToReceipt();
    }

    public async Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(health, JsonSerializerOptions.Web);
        var reply = await ExchangeAsync(HealthTopic, body, AnswersReport, cancellation);
        return reply.ToServerTime();
    }

    public void Dispose() => Disconnect();

    private static bool AnswersFrames(Reply reply, int? packetId) => reply.PacketId == packetId;

    private static bool AnswersReport(Reply reply, int? packetId) => reply.ServerTime is not null || reply.PacketId == packetId;

    private static Connection CreateConnection()
    {
        var inbox = Channel.CreateBounded<Reply>(
            new BoundedChannelOptions(MostUnreadReplies) { FullMode = BoundedChannelFullMode.DropOldest });
        var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            inbox.Writer.TryWrite(Reply.Read(received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        client.DisconnectedAsync += _ =>
        {
            inbox.Writer.TryComplete();
            return Task.CompletedTask;
        };
        return new Connection(client, inbox.Reader);
    }

    private async Task<Reply> ExchangeAsync(string topic, byte[] payload, ReplyTest answers, CancellationToken cancellation)
    {
        Reply? reply = null;
        try
        {
            reply = await PublishAndWaitAsync(topic, payload, answers, cancellation);
            return reply;
        }
        catch (Exception failure) when (failure is not UplinkException && !cancellation.IsCancellationRequested)
        {
            var wasClosed = failure is ChannelClosedException or OperationCanceledException;
            var cause = wasClosed ? new MqttCommunicationException("It closed the connection.") : failure;
            throw UplinkException.Unreachable(server, cause);
        }
        finally
        {
            // A late answer must not be taken for the next exchange's.
            if (reply is null)
            {
                Disconnect();
            }
        }
    }

    private async Task<Reply> PublishAndWaitAsync(string topic, byte[] payload, ReplyTest answers, CancellationToken cancellation)
    {
        if (connection is not { Client.IsConnected: true })
        {
            Disconnect();
            connection = CreateConnection();
            await ConnectAsync(connection.Client, cancellation);
        }

        using var answered = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var pinging = PingAsync(connection.Client, answered.Token);
        try
        {
            return await PublishOnAsync(connection, topic, payload, answers, cancellation);
        }
        finally
        {
            await answered.CancelAsync();
            await pinging.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task PingAsync(IMqttClient client, CancellationToken answered)
    {
        using var timer = new PeriodicTimer(PingEvery, clock);
        while (await timer.WaitForNextTickAsync(answered))
        {
            await client.PingAsync(answered);
            NoteLife();
        }
    }

    private void NoteLife()
    {
        lock (gate)
        {
            heardAt = clock.ElapsedNow();
        }
    }

    private async Task<Reply> PublishOnAsync(
        Connection open, string topic, byte[] payload, ReplyTest answers, CancellationToken cancellation)
    {
        var published = await open.Client.PublishBinaryAsync(
            topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain: false, cancellation);
        if (published.ReasonCode == MqttClientPublishReasonCode.NotAuthorized)
        {
            throw UplinkException.KeyRefused(server, published.ReasonString ?? "not authorized");
        }

        while (true)
        {
            var reply = await open.Replies.ReadAsync(cancellation);
            if (answers(reply, published.PacketIdentifier))
            {
                return reply;
            }
        }
    }

    private async Task ConnectAsync(IMqttClient client, CancellationToken cancellation)
    {
        var options = MqttAddress.OptionsFor(server, roots).WithClientId($"bsn-{Guid.NewGuid():N}").WithCredentials("gateway", key).Build();
        var result = await client.ConnectAsync(options, cancellation);
        var answer = result.ReasonString ?? result.ResultCode.ToString();
        if (result.ResultCode is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized)
        {
            throw UplinkException.KeyRefused(server, answer);
        }

        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new UplinkException(Fault.Passing, $"{server.Authority} answered {answer}");
        }

        NoteLife();
        var topics = new MqttClientSubscribeOptionsBuilder().WithTopicFilter(ReceiptTopic).WithTopicFilter(TimeTopic).Build();
        await client.SubscribeAsync(topics, cancellation);
        NoteLife();
    }

    private void Disconnect()
    {
        connection?.Client.Dispose();
        connection = null;
    }

    private sealed record Connection(IMqttClient Client, ChannelReader<Reply> Replies);
}
