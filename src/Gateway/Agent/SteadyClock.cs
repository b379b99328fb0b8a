namespace BsnCloud.Gateway.Agent;

/// <summary>
/// The time that the gateway dates samples by: the system's at the start, and never stepped after that. The agent adds the difference
/// from the server's clock when it takes a frame.
/// </summary>
public sealed class SteadyClock(TimeProvider time)
{
    private readonly long startedMs = time.GetUtcNow().ToUnixTimeMilliseconds();
    private readonly long startedAt = time.GetTimestamp();

    public TimeProvider Time => time;

    public long NowMs => startedMs + (long)Uptime.TotalMilliseconds;

    public TimeSpan Uptime => time.GetElapsedTime(startedAt);

    /// <summary>How far the system's clock has been stepped since the start, to the second.</summary>
    public long SystemStepMs => 1000 * (long)Math.Round((time.GetUtcNow().ToUnixTimeMilliseconds() - NowMs) / 1000.0);

    public Task UntilAsync(long ms, CancellationToken cancellation) =>
        ms - NowMs is var wait and > 0 ? Task.Delay(TimeSpan.FromMilliseconds(wait), time, cancellation) : Task.CompletedTask;
}
