using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;
using BsnCloud.Domain.Time;
using MQTTnet.Packets;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>
/// One connection's publishes that have no answer yet. They are committed side by side and answered in order. One that meets a passing
/// fault is held and tried again: MQTT has no "later", and a client that is hung up on may forget what it has sent.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It outlives its connection, and the semaphores never make a wait handle.")]
internal sealed class MqttInFlight(
    MqttPublishes publishes, MqttWire wire, Admission admission, TimeProvider clock, CancellationToken stopping)
{
    /// <summary>The Receive Maximum: so many are worked on at once.</summary>
    public const int MostAtOnce = 64;

    /// <summary>QoS 0 and version 3 know no Receive Maximum. Reading on past their publishes finds the pings behind them.</summary>
    private const int MostRead = 1024;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    /// <summary>A client that has left may never send these again, so they are still tried for a while.</summary>
    private static readonly TimeSpan HeldAfterTheEnd = TimeSpan.FromMinutes(1);

    private readonly Channel<Task<MqttPacket[]>> answers = Channel.CreateUnbounded<Task<MqttPacket[]>>();
    private readonly TaskCompletionSource<MqttDisconnectPacket?> stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<ElapsedTime> abandoned = new();

    /// <summary>Handed out in the order of arrival, and given back with the answer.</summary>
    private readonly SemaphoreSlim places = new(MostAtOnce);

    /// <summary>Held publishes take turns, so that a fault costs one attempt in each pause, however many there are.</summary>
    private readonly SemaphoreSlim retryTurn = new(1);

    public bool IsFull => answers.Reader.Count >= MostRead;

    /// <summary>Ends when no more answers will be written, with the goodbye that is to follow them.</summary>
    public Task<MqttDisconnectPacket?> Stopped => stopped.Task;

    private bool IsLongAbandoned => abandoned.Task.IsCompleted && clock.ElapsedNow() - abandoned.Task.Result > HeldAfterTheEnd;

    /// <param name="heldBytes">What <see cref="Admission"/> holds for the packet, and is released here.</param>
    public void Add(MqttPublishPacket publish, int heldBytes) => answers.Writer.TryWrite(TakeAsync(publish, heldBytes));

    /// <summary>No more will be added.</summary>
    public void Complete() => answers.Writer.Complete();

    /// <summary>The connection is ending.</summary>
    public void Abandon() => abandoned.SetResult(clock.ElapsedNow());

    /// <summary>Ends once every publish is stored or given up, which may be after the connection has closed.</summary>
    public async Task AnswerAsync()
    {
        await foreach (var answer in answers.Reader.ReadAllAsync(CancellationToken.None))
        {
            try
            {
                await WriteAsync(await answer);
            }
            catch (Exception failure)
            {
                stopped.TrySetException(failure);
            }

            places.Release();
        }
    }

    private async ValueTask WriteAsync(MqttPacket[] packets)
    {
        // Past a publish that was left unanswered, an acknowledgement would be out of order.
        if (packets.Length == 0 || Stopped.IsCompleted)
        {
            return;
        }

        if (packets[^1] is MqttDisconnectPacket goodbye)
        {
            await wire.WriteAsync(packets[..^1]);
            stopped.TrySetResult(goodbye);
            return;
        }

        await wire.WriteAsync(packets);
    }

    private async Task<MqttPacket[]> TakeAsync(MqttPublishPacket publish, int heldBytes)
    {
        try
        {
            await places.WaitAsync(CancellationToken.None);
            if (IsLongAbandoned)
            {
                return [MqttReplies.Stopping];
            }

            return await publishes.TryAsync(publish) ?? await RetryAsync(publish);
        }
        finally
        {
            admission.Release(heldBytes);
        }
    }

    private async Task<MqttPacket[]> RetryAsync(MqttPublishPacket publish)
    {
        await retryTurn.WaitAsync(CancellationToken.None);
        try
        {
            var pause = FirstPause;
            while (!IsLongAbandoned && !stopping.IsCancellationRequested)
            {
                if (await publishes.TryAsync(publish) is { } answer)
                {
                    return answer;
                }

                await Task.Delay(pause, clock, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
            }

            return [MqttReplies.Stopping];
        }
        finally
        {
            retryTurn.Release();
        }
    }
}
