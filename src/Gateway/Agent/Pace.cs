using BsnCloud.Gateway.Uplinks;

namespace BsnCloud.Gateway.Agent;

/// <summary>How much to send at once, and how long to wait after a failure.</summary>
internal sealed class Pace
{
    private const int SmallestBatch = 4 << 10;

    private int largestBatch = 1 << 20;
    private int failures;

    /// <summary>Kept to what goes through in about a second, because live frames wait behind a batch of the backlog.</summary>
    public int BatchBytes { get; private set; } = 64 << 10;

    public void Succeeded(int bytes, TimeSpan took)
    {
        failures = 0;
        BatchBytes = took.TotalSeconds > 2 ? Math.Max(SmallestBatch, BatchBytes / 2)
            : took.TotalSeconds < 0.5 && bytes > BatchBytes / 2 ? BatchBytes * 2
            : BatchBytes;
        BatchBytes = Math.Min(BatchBytes, largestBatch);
    }

    public void WasTooLarge(int bytes) => BatchBytes = largestBatch = Math.Max(1, bytes / 2);

    /// <summary>The wait doubles up to 10 s: a fall may be waiting. Jitter keeps gateways from returning all at once.</summary>
    public TimeSpan Failed(UplinkException failure)
    {
        BatchBytes = Math.Min(largestBatch, Math.Max(SmallestBatch, BatchBytes / 2));
        var ceiling = failure.Fault == Fault.Refused ? 30 : Math.Min(10, 0.25 * Math.Pow(2, Math.Min(failures++, 10)));
        var asked = Math.Clamp(failure.RetryAfter?.TotalSeconds ?? 0, 0, 300);
        return TimeSpan.FromSeconds(
            Math.Max(asked * (1 + (Random.Shared.NextDouble() / 4)), ceiling * (1 + Random.Shared.NextDouble()) / 2));
    }
}
