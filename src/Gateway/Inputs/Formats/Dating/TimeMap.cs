using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Dating;

/// <summary>
/// Maps a device's count of time to the steady clock, along a line that goes on from the end of the last frame. A clock that is off
/// bends the line and never breaks it, so that frames join.
/// </summary>
internal sealed class TimeMap
{
    /// <summary>Two frames of a device that follow each other may be this far apart, because their times are whole milliseconds.</summary>
    private const long RoundingMs = 1;

    private MeasuredTime deviceEnd;
    private MeasuredTime end;

    /// <summary>What rounding has taken off <see cref="end"/>.</summary>
    private double restMs;

    /// <summary>The line's slope. Null keeps the device's own rate.</summary>
    public double? Stretch { get; set; }

    /// <summary>How late a delivery is. It is negative for one that is early.</summary>
    public double LagMsOf(Delivery delivery) => LagMsOf(delivery, Stretch ?? 1);

    public double LagMsOf(Delivery delivery, double stretch) =>
        delivery.ArrivedAt.AsMeasured().MsSince(end) - MsAfterEnd(delivery.DeviceTime, stretch);

    /// <summary>The device counts from zero again.</summary>
    public void RestartCount() => deviceEnd = MeasuredTime.Zero;

    public void LeaveGap(double gapMs) => end = end.PlusMs((long)Math.Round(gapMs));

    /// <summary>Moves the next frame from the device's count to the steady clock.</summary>
    public Frame Date(Frame frame)
    {
        var stretch = Stretch ?? 1;
        var joins = Stretch is not null && frame.Start.MsSince(deviceEnd) <= RoundingMs;
        var start = joins ? end : end.PlusMs((long)Math.Round(MsAfterEnd(frame.Start, stretch)));

        var advanceMs = MsAfterEnd(frame.End, stretch);
        var wholeMs = (long)Math.Round(advanceMs);
        end = end.PlusMs(wholeMs);
        restMs = advanceMs - wholeMs;
        deviceEnd = frame.End;
        return Stretch is null ? frame with { Start = start } : FrameStretching.Over(frame, new MeasuredRange(start, end));
    }

    private double MsAfterEnd(MeasuredTime deviceTime, double stretch) => restMs + (deviceTime.MsSince(deviceEnd) * stretch);
}
