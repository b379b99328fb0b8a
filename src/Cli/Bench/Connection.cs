using System.Net;
using BsnCloud.Domain;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace BsnCloud.Cli.Bench;

/// <summary>One gateway's own connection.</summary>
internal sealed class Connection(Uri server, string key) : IDisposable
{
    private readonly HttpMessageInvoker? http = server.Scheme == "http"
        ? new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
        : null;
    private readonly IMqttClient? mqtt = server.Scheme == "mqtt" ? new MqttClientFactory().CreateMqttClient() : null;
    private readonly Uri frames = new(server, "/api/v1/frames");
    private readonly string authorization = $"Bearer {key}";

    /// <returns>Whether the service acknowledged the payload; false when it refused it for now.</returns>
    public Task<bool> SendAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation) =>
        http is not null ? PostAsync(payload, cancellation) : PublishAsync(payload, cancellation);

    public void Dispose()
    {
        http?.Dispose();
        mqtt?.Dispose();
    }

    private async Task<bool> PostAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, frames) { Content = new ReadOnlyMemoryContent(payload) };
        request.Headers.TryAddWithoutValidation("Authorization", authorization);
        using var response = await http!.SendAsync(request, cancellation);
        var answer = await response.Content.ReadAsStringAsync(cancellation);
        return response.StatusCode is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable)
            && (answer.Contains("\"rejected\":[]", StringComparison.Ordinal)
                ? true
                : throw new InputException($"The service did not take the frames: {answer}"));
    }

    private async Task<bool> PublishAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        try
        {
            if (!mqtt!.IsConnected)
            {
                await mqtt.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(server.Host, server.Port).WithCredentials(
                    "bench", key).WithNoKeepAlive().Build(), cancellation);
            }

            var message =
                new MqttApplicationMessage { Topic = "bsn/v1/frames", Payload = new(payload), QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce };
            var result = await mqtt.PublishAsync(message, cancellation);
            return result.IsSuccess ? true : throw new InputException($"The service did not take the frames: {result.ReasonString}");
        }
        catch (Exception closed) when (closed is MqttCommunicationException or InvalidOperationException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
    }
}
