namespace BsnCloud.Gateway.Agent;

/// <summary>Wakes whoever waits for a change. Take <see cref="Next"/> before looking at the state, so that no change is missed.</summary>
internal sealed class Pulse
{
    private TaskCompletionSource next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Next => Volatile.Read(ref next).Task;

    public void Fire() => Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
