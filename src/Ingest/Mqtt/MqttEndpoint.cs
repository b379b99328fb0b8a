using BsnCloud.Domain.Time;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet.Exceptions;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>
/// Takes MQTT connections from Kestrel. MQTTnet encodes and decodes the packets, but its broker is not used: that buffers a
/// packet of any declared size before anyone has signed in, and handles one publish at a time. Nothing is ever routed
/// between clients.
/// </summary>
internal sealed partial class MqttEndpoint(
    Admission admission, Intake intake, IHostApplicationLifetime lifetime, TimeProvider clock, ILogger<MqttEndpoint> logger)
    : ConnectionHandler
{
    public override async Task OnConnectedAsync(ConnectionContext connection)
    {
        try
        {
            using var wire = new MqttWire(connection.Transport);
            using var reading = new Deadline(Timeout.InfiniteTimeSpan, clock, lifetime.ApplicationStopping);
            var client = await new MqttSignIn(wire, reading, admission, intake).RunAsync();
            if (client is not null)
            {
                await new MqttSession(client, wire, reading, admission, intake, clock).RunAsync();
            }
        }
        catch (Exception failure) when (IsOrdinaryEnd(failure))
        {
            LogClosed(failure.Message);
        }
    }

    private static bool IsOrdinaryEnd(Exception failure) =>
        failure is IOException or OperationCanceledException or MqttCommunicationException or MqttProtocolViolationException;

    [LoggerMessage(301, LogLevel.Debug, "An MQTT connection ended: {Cause}")]
    private partial void LogClosed(string cause);
}
