using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats;

/// <summary>
/// Dates a device's own count of time, which starts at zero, by when its samples arrive. Delivery is jittery and crystals drift, so the
/// offset moves a little at a time, and by the quickest delivery of each frame.
/// </summary>
/// <param name="canWait">The source may be a file that is read faster than it was recorded, and is held back.</param>
internal sealed class ArrivalDating(bool canWait)
{
    private const long JitterMs = 200;
    private const long PauseMs = 2000;

    /// <summary>The offset's step for a frame of a second or more; less for a shorter one.</summary>
    private const long MostSlewMs = 20;
    private const long SecondMs = 1000;

    /// <summary>Samples that are early from the first frames on, or this early, come from a file and not from a quick crystal.</summary>
    private const int FirstFrames = 5;
    private const long FileLeadMs = 1500;

    /// <summary>The steady clock minus the device's count.</summary>
    private long? offsetMs;

    /// <summary>Of the frame in the making.</summary>
    private long? leastLagMs;

    /// <summary>By the steady clock.</summary>
    private MeasuredTime lastFrameEnd;
    private int firstFramesSeen;

    public bool IsAnchored => offsetMs is not null;

    /// <summary>How late a sample is. It is negative for one that is early.</summary>
    public long LagMsOf(MeasuredTime deviceTime, ReceivedTime arrivedAt) => arrivedAt.AsMeasured().MsSince(OnSteadyClock(deviceTime));

    /// <summary>Whether the device has been silent for longer than its count shows.</summary>
    public bool HasPaused(MeasuredTime deviceTime, ReceivedTime arrivedAt) => LagMsOf(deviceTime, arrivedAt) > PauseMs;

    /// <summary>Starts anew with a stretch of samples that has just arrived, and never before the end of the last frame.</summary>
    public void Anchor(MeasuredRange deviceRange, ReceivedTime arrivedAt)
    {
        var toEndAtArrivalMs = arrivedAt.AsMeasured().MsSince(deviceRange.To);
        var toFollowLastFrameMs = lastFrameEnd.MsSince(deviceRange.From);
        offsetMs = Math.Max(toEndAtArrivalMs, toFollowLastFrameMs);
        leastLagMs = null;
    }

    public void Observe(MeasuredTime deviceTime, ReceivedTime arrivedAt)
    {
        var lagMs = LagMsOf(deviceTime, arrivedAt);
        leastLagMs = Math.Min(leastLagMs ?? lagMs, lagMs);
    }

    /// <summary>The start for a finished frame, by the steady clock.</summary>
    public MeasuredTime Date(MeasuredRange deviceRange)
    {
        var start = OnSteadyClock(deviceRange.From);
        lastFrameEnd = OnSteadyClock(deviceRange.To);
        if (leastLagMs is { } lagMs && Math.Abs(lagMs) > JitterMs && !IsHeldBack(lagMs))
        {
            var lengthMs = deviceRange.To.MsSince(deviceRange.From);
            var slewMs = MostSlewMs * Math.Min(SecondMs, lengthMs) / SecondMs;
            offsetMs += Math.Sign(lagMs) * slewMs;
        }

        leastLagMs = null;
        firstFramesSeen = Math.Min(firstFramesSeen + 1, FirstFrames);
        return start;
    }

    private MeasuredTime OnSteadyClock(MeasuredTime deviceTime) => deviceTime.PlusMs(offsetMs ?? 0);

    private bool IsHeldBack(long lagMs)
    {
        var isEarlyFromTheStart = lagMs < 0 && firstFramesSeen < FirstFrames;
        return canWait && (isEarlyFromTheStart || lagMs < -FileLeadMs);
    }
}
