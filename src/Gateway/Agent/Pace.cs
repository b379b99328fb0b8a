using BsnCloud.Gateway.Uplinks;

namespace BsnCloud.Gateway.Agent;

/// <summary>How much to send at once, and how long to wait after a failure.</summary>
internal sealed class Pace
{
    public const int SmallestBatchBytes = 4 << 10;

    private const double FirstWaitSeconds = 0.25;
    private const int MostDoublings = 10;

    /// <summary>Short, because a fall may be waiting.</summary>
    private const double LongestWaitSeconds = 10;

    /// <summary>Longer, because only a person can end a refusal.</summary>
    private const double WaitAfterRefusalSeconds = 30;

    private const double LongestRetryAfterSeconds = 300;

    private static readonly TimeSpan SlowExchange = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan QuickExchange = TimeSpan.FromSeconds(0.5);

    private int largestBatchBytes = 1 << 20;
    private int failures;

    /// <summary>The quickest exchange since the last silence. That much of each is the way there and back, whatever its size.</summary>
    private TimeSpan roundTrip = TimeSpan.MaxValue;

    /// <summary>Kept to what goes through in about a second, because live frames wait behind a batch of the backlog.</summary>
    public int BatchBytes { get; private set; } = 64 << 10;

    public void Succeeded(int bytes, TimeSpan took)
    {
        failures = 0;
        if (took < roundTrip)
        {
            roundTrip = took;
        }

        var wasWellFilled = bytes > BatchBytes / 2;
        if (took > SlowExchange)
        {
            HalveBatch();
        }
        else if (took - roundTrip < QuickExchange && wasWellFilled)
        {
            BatchBytes = Math.Min(largestBatchBytes, BatchBytes * 2);
        }
    }

    public void WasTooLarge(int bytes)
    {
        largestBatchBytes = Math.Max(1, bytes / 2);
        BatchBytes = largestBatchBytes;
    }

    /// <returns>How long to wait. Jitter keeps gateways from returning all at once.</returns>
    public TimeSpan Failed(UplinkException failure)
    {
        if (failure.Fault == Fault.Silent)
        {
            // The silence was wait enough. A small batch gets through a slow link too, and batches grow again quickly on a good one.
            BatchBytes = Math.Min(largestBatchBytes, SmallestBatchBytes);
            roundTrip = TimeSpan.MaxValue;
            return TimeSpan.Zero;
        }

        HalveBatch();
        var askedSeconds = Math.Clamp(failure.RetryAfter?.TotalSeconds ?? 0, 0, LongestRetryAfterSeconds);
        var askedOrAQuarterMore = askedSeconds * (1 + (Random.Shared.NextDouble() / 4));
        var ownOrDownToHalf = NextWaitSeconds(failure.Fault) * (1 + Random.Shared.NextDouble()) / 2;
        return TimeSpan.FromSeconds(Math.Max(askedOrAQuarterMore, ownOrDownToHalf));
    }

    private double NextWaitSeconds(Fault fault)
    {
        if (fault == Fault.Refused)
        {
            return WaitAfterRefusalSeconds;
        }

        var doublings = Math.Min(failures, MostDoublings);
        failures++;
        return Math.Min(LongestWaitSeconds, FirstWaitSeconds * Math.Pow(2, doublings));
    }

    private void HalveBatch()
    {
        var halved = Math.Max(SmallestBatchBytes, BatchBytes / 2);
        BatchBytes = Math.Min(largestBatchBytes, halved);
    }
}
