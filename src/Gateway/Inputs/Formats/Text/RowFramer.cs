using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Puts live rows into evenly spaced slots, by their time column if there is one, and dates the frames by their arrival.</summary>
internal sealed class RowFramer(
    InputSettings input, ColumnMap map, AccelerationUnit unit, Timing timing, ArrivalDating dating, Harvest harvest)
{
    private const long BeforeFirstSlot = -1;
    private const double LongestStepBackSeconds = 1;

    /// <summary>How much further a stamp may leap than the wait for its row bears out.</summary>
    private const double LeapAllowanceSeconds = 2;

    /// <summary>The longest gap in a piped file, whose rows arrive at once and so bear out nothing.</summary>
    private const double LongestWaitSeconds = 3600;

    private readonly FrameBuilder builder =
        new(map, map.Scales(unit), input.RequiredSubject, MeasuredTime.Zero, timing.RateHz / RowsPerSample(timing));

    private double firstStamp;
    private long slot = BeforeFirstSlot;

    private bool HasStamps => timing.SecondsPerUnit > 0;

    /// <summary>Takes the rows that were held for the preview. They are dated together, by the last one's arrival.</summary>
    public void Start(List<Row> rows)
    {
        firstStamp = rows[0].Stamp;
        dating.Anchor(new MeasuredRange(MeasuredTime.Zero, DeviceTimeOf(rows.Count)), rows[^1].ArrivedAt);
        foreach (var row in rows)
        {
            if (HasStamps && HasLeapt(row))
            {
                StartOverAt(row);
            }

            Place(row);
        }
    }

    public void Add(Row row)
    {
        var hasLostCount = HasStamps ? HasLeapt(row) : dating.HasPaused(DeviceTimeOf(slot + 1), row.ArrivedAt);
        if (hasLostCount)
        {
            StartOverAt(row);
        }

        Place(row);
        dating.Observe(DeviceTimeOf(slot), row.ArrivedAt);
    }

    public void Flush() => Emit(builder.Finish());

    /// <summary>More than one where rows come faster than a frame's rate may be.</summary>
    private static int RowsPerSample(Timing timing) => (int)Math.Ceiling(timing.RateHz / FrameRules.MaxRateHz);

    private MeasuredTime DeviceTimeOf(long rowSlot) => MeasuredTime.Zero.PlusMs((long)(rowSlot * 1000 / timing.RateHz));

    /// <summary>How far a row's stamp lies beyond the next slot.</summary>
    private double SecondsAhead(Row row)
    {
        if (!HasStamps)
        {
            return 0;
        }

        var stampSeconds = (row.Stamp - firstStamp) * timing.SecondsPerUnit;
        var nextSlotSeconds = (slot + 1) / timing.RateHz;
        return stampSeconds - nextSlotSeconds;
    }

    /// <summary>A clock that restarts or a garbled stamp shows as a leap that the arrival does not bear out.</summary>
    private bool HasLeapt(Row row)
    {
        var waitedSeconds = Math.Max(0, dating.LagMsOf(DeviceTimeOf(slot), row.ArrivedAt)) / 1000.0;
        var plausibleSeconds = input.CanWait ? LongestWaitSeconds : LeapAllowanceSeconds + waitedSeconds;
        var secondsAhead = SecondsAhead(row);
        return secondsAhead < -LongestStepBackSeconds || secondsAhead > plausibleSeconds;
    }

    private void StartOverAt(Row row)
    {
        Flush();
        firstStamp = row.Stamp;
        slot = BeforeFirstSlot;
        dating.Anchor(new MeasuredRange(MeasuredTime.Zero, MeasuredTime.Zero), row.ArrivedAt);
    }

    /// <summary>A row on time takes the next slot, a later one leaves a gap, and an earlier one shares the last slot.</summary>
    private void Place(Row row)
    {
        var secondsAhead = SecondsAhead(row);
        if (slot == BeforeFirstSlot || Math.Abs(secondsAhead) <= timing.ToleranceSeconds)
        {
            slot++;
        }
        else if (secondsAhead > 0)
        {
            var missedSlots = (long)Math.Round(secondsAhead * timing.RateHz);
            slot += 1 + missedSlots;
        }

        Emit(builder.Add(slot / RowsPerSample(timing), row.Values));
    }

    private void Emit(Frame? frame)
    {
        if (frame is not null)
        {
            var start = dating.Date(new MeasuredRange(frame.Start, frame.End));
            harvest.Frames.Add(new DatedFrame(frame with { Start = start }, OnOwnClock: true));
        }
    }
}
