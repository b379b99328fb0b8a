using BsnCloud.Domain.Time;
using MQTTnet.Packets;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>Runs a connection that has signed in, and ends it in good order: the last answers, and then the reason.</summary>
internal sealed class MqttConnection(MqttSession session, MqttWire wire, MqttListener listener, MqttInFlight inFlight, TimeProvider clock)
{
    /// <summary>Time for the commits under way to be acknowledged.</summary>
    private static readonly TimeSpan LastAnswersWithin = TimeSpan.FromSeconds(5);

    /// <returns>Why the service ended it; null when the client did.</returns>
    public async Task<MqttDisconnectPacket?> RunAsync(Deadline reading, CancellationToken stopping)
    {
        var answering = inFlight.AnswerAsync();
        var listening = listener.RunAsync(reading, stopping);
        var ending = await Task.WhenAny(listening, inFlight.Stopped, session.TakenOver);
        await reading.CancelAsync();
        inFlight.Abandon();
        if (ending == listening)
        {
            var lastAnswers = answering.WaitAsync(LastAnswersWithin, clock, CancellationToken.None);
            await lastAnswers.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await wire.CloseAsync(ending.IsCompletedSuccessfully ? await ending : null);
        await listening;
        if (inFlight.Stopped.IsFaulted)
        {
            await inFlight.Stopped;
        }

        return await ending;
    }
}
