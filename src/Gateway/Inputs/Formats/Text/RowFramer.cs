using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs.Formats.Dating;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Puts live rows into evenly spaced slots, by their time column if there is one, and has the frames dated.</summary>
internal sealed class RowFramer(InputSettings input, ColumnMap map, Timing timing, Inflow inflow, ArrivalDating dating)
{
    private const long BeforeFirstSlot = -1;

    /// <summary>A stamp that is off by up to this is taken at its word: a row was lost, or two have changed places.</summary>
    private const double LeastLeapSeconds = 0.1;

    /// <summary>How much more time a fast clock may count than has passed.</summary>
    private const double FastestClock = 1.25;

    /// <summary>A longer gap is measured by the arrivals, because the error of the device's clock would add up in it.</summary>
    private const double LongestStampedGapSeconds = 2;

    /// <summary>The longest gap in a piped file, whose rows arrive at once and so bear out nothing.</summary>
    private const double LongestWaitSeconds = 3600;

    /// <summary>A clock that leaps after a shorter silence than this has stepped while the device went on measuring.</summary>
    private static readonly TimeSpan LeastSilence = TimeSpan.FromMilliseconds(300);

    private readonly FrameBuilder builder =
        new(map, map.Scales(RowUnits.G), input.RequiredSubject, MeasuredTime.Zero, timing.RateHz / RowsPerSample(timing));

    /// <summary>A stamp and the slot that it stands for.</summary>
    private double baseStamp;
    private long baseSlot;

    private long slot = BeforeFirstSlot;
    private Row last;

    private bool HasStamps => timing.SecondsPerUnit > 0;

    /// <summary>The first rows, which were held for the preview, are dated together by the quickest arrival.</summary>
    public void Add(List<Row> rows)
    {
        if (slot == BeforeFirstSlot && rows.Count > 0)
        {
            Start(rows);
            return;
        }

        foreach (var row in rows)
        {
            Add(row);
        }
    }

    public void Flush()
    {
        FinishFrame();
        dating.Settle();
    }

    /// <summary>More than one where rows come faster than a frame's rate may be.</summary>
    private static int RowsPerSample(Timing timing) => (int)Math.Ceiling(timing.RateHz / FrameRules.MaxRateHz);

    private void Start(List<Row> rows)
    {
        last = rows[0];
        CountOnFrom(last);
        dating.Begin(rows[^1].ArrivedAt);
        foreach (var row in rows)
        {
            if (HasLeapt(row))
            {
                CountOnFrom(row);
            }

            Place(row);
        }

        dating.Settle();
    }

    private void Add(Row row)
    {
        dating.SettleIfDue(row.ArrivedAt);
        var asNext = DeliveryOf(slot + 1, row);
        if (HasLeapt(row))
        {
            CountOnFrom(row);
            if (row.ArrivedAt - last.ArrivedAt >= LeastSilence || dating.HasPaused(asNext))
            {
                FinishFrame();
                dating.SuspectGap(row.ArrivedAt);
            }
        }
        else if (HasStamps ? dating.StaysLate(asNext) : dating.HasPaused(asNext))
        {
            FinishFrame();
            dating.SuspectPause(row.ArrivedAt);
        }

        Place(row);
    }

    /// <summary>A row is taken to arrive at the end of its slot.</summary>
    private Delivery DeliveryOf(long rowSlot, Row row) =>
        new(MeasuredTime.Zero.PlusMs((long)((rowSlot + 1) * 1000 / timing.RateHz)), row.ArrivedAt);

    /// <summary>How far a row's stamp lies beyond the next slot.</summary>
    private double SecondsAhead(Row row)
    {
        if (!HasStamps)
        {
            return 0;
        }

        var stampSeconds = (row.Stamp - baseStamp) * timing.SecondsPerUnit;
        var nextSlotSeconds = (slot + 1 - baseSlot) / timing.RateHz;
        return stampSeconds - nextSlotSeconds;
    }

    /// <summary>Whether the clock has stopped, gone back, or gone further ahead than the row's arrival bears out.</summary>
    private bool HasLeapt(Row row)
    {
        var secondsAhead = SecondsAhead(row);
        if (Math.Abs(secondsAhead) <= timing.ToleranceSeconds)
        {
            return false;
        }

        if (secondsAhead > 0)
        {
            return secondsAhead > LongestGapSecondsBefore(row);
        }

        var hasStopped = row.Stamp == last.Stamp;
        return hasStopped || -secondsAhead > timing.ToleranceSeconds + LeastLeapSeconds;
    }

    private double LongestGapSecondsBefore(Row row)
    {
        if (inflow.MayBeFile)
        {
            return LongestWaitSeconds;
        }

        // Rows that come in a packet have waited for its last one, which shows in their lag alone.
        var lagSeconds = dating.LagMsOf(DeliveryOf(slot + 1, row)) / 1000;
        var waitedSeconds = Math.Max(lagSeconds, (row.ArrivedAt - last.ArrivedAt).TotalSeconds);
        return Math.Min(LongestStampedGapSeconds, LeastLeapSeconds + (waitedSeconds * FastestClock));
    }

    /// <summary>Lets the row's stamp stand for the next slot.</summary>
    private void CountOnFrom(Row row)
    {
        baseStamp = row.Stamp;
        baseSlot = slot + 1;
    }

    /// <summary>A row on time takes the next slot, a later one leaves a gap, and an earlier one shares the last slot.</summary>
    private void Place(Row row)
    {
        var secondsAhead = SecondsAhead(row);
        if (Math.Abs(secondsAhead) <= timing.ToleranceSeconds)
        {
            slot++;
        }
        else if (secondsAhead > 0)
        {
            var missedSlots = (long)Math.Round(secondsAhead * timing.RateHz);
            slot += 1 + missedSlots;
        }

        last = row;
        Emit(builder.Add(slot / RowsPerSample(timing), row.Values));
        dating.Observe(DeliveryOf(slot, row));
    }

    private void FinishFrame() => Emit(builder.Finish());

    private void Emit(Frame? frame)
    {
        if (frame is not null)
        {
            dating.Add(frame);
        }
    }
}
