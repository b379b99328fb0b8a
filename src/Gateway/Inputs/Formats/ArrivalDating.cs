namespace BsnCloud.Gateway.Inputs;

/// <summary>
/// Dates a device's own count of time by when its samples arrive. Delivery is jittery and crystals drift, so the offset moves a little
/// at a time, and by the quickest delivery of each frame.
/// </summary>
/// <param name="canWait">The source may be a file that is read faster than it was recorded, and is held back.</param>
internal sealed class ArrivalDating(bool canWait)
{
    private const long JitterMs = 200;
    private const long MostSlewMs = 20;
    private const long PauseMs = 2000;

    private long? offsetMs;
    private long leastLagMs = long.MaxValue;
    private long endMs;
    private int frames;

    public bool IsAnchored => offsetMs is not null;

    /// <summary>How late a sample of that time would be, if it arrived now.</summary>
    public long LagOf(long deviceMs, long nowMs) => nowMs - deviceMs - (offsetMs ?? 0);

    /// <summary>Whether the device has been silent for longer than its count shows.</summary>
    public bool HasPaused(long deviceMs, long nowMs) => LagOf(deviceMs, nowMs) > PauseMs;

    /// <summary>Starts anew with a stretch of samples that has arrived by now, and never before the end of the last frame.</summary>
    public void Anchor(long firstMs, long lastMs, long nowMs) =>
        (offsetMs, leastLagMs) = (Math.Max(nowMs - lastMs, endMs - firstMs), long.MaxValue);

    public void Observe(long deviceMs, long nowMs) => leastLagMs = Math.Min(leastLagMs, LagOf(deviceMs, nowMs));

    /// <summary>The start for a finished frame.</summary>
    public long Date(long deviceStartMs, long deviceEndMs)
    {
        var offset = offsetMs ?? 0;
        var isHeldBack = canWait && leastLagMs < 0 && (frames < 5 || leastLagMs < -1500);
        if (leastLagMs is < -JitterMs or (> JitterMs and < long.MaxValue) && !isHeldBack)
        {
            offsetMs += Math.Sign(leastLagMs) * MostSlewMs * Math.Min(1000, deviceEndMs - deviceStartMs) / 1000;
        }

        (leastLagMs, endMs, frames) = (long.MaxValue, deviceEndMs + offset, Math.Min(frames + 1, 5));
        return deviceStartMs + offset;
    }
}
