namespace BsnCloud.Gateway.Agent;

/// <summary>Wakes whoever waits for a change. Take <see cref="Next"/> before looking at the state, so that no change is missed.</summary>
internal sealed class Pulse
{
    private TaskCompletionSource next = NewSignal();

    public Task Next => Volatile.Read(ref next).Task;

    public void Fire()
    {
        var awaited = Interlocked.Exchange(ref next, NewSignal());
        awaited.SetResult();
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
