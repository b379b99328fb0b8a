using BsnCloud.Domain.Time;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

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
    private readonly MqttSessions sessions = new(clock);

    public override async Task OnConnectedAsync(ConnectionContext connection)
    {
        var stopping = lifetime.ApplicationStopping;
        using var wire = new MqttWire(connection.Transport, clock);
        using var reading = new Deadline(Timeout.InfiniteTimeSpan, clock, stopping);
        try
        {
            var client = await new MqttSignIn(wire, sessions, admission, intake).RunAsync(reading);
            if (client is not null)
            {
                await ServeAsync(client, wire, reading, stopping);
            }
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException or MqttViolationException)
        {
            LogClosed(failure.Message);
        }
    }

    private async Task ServeAsync(SignedInClient client, MqttWire wire, Deadline reading, CancellationToken stopping)
    {
        try
        {
            await wire.WriteAsync([client.Welcome]);
            var publishes = new MqttPublishes(client.Key, client.Session.Subscriptions, wire.IsVersion5, admission, intake);
            var inFlight = new MqttInFlight(publishes, wire, admission, clock, stopping);
            var listener = new MqttListener(client, wire, inFlight, admission, intake, clock);
            var goodbye = await new MqttConnection(client.Session, wire, listener, inFlight, clock).RunAsync(reading, stopping);
            LogClosed(goodbye?.ReasonString ?? "The client left.");
        }
        finally
        {
            sessions.Leave(client.Session);
        }
    }

    [LoggerMessage(301, LogLevel.Debug, "An MQTT connection ended: {Cause}")]
    private partial void LogClosed(string cause);
}
