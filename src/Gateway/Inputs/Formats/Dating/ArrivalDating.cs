using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using static System.FormattableString;

namespace BsnCloud.Gateway.Inputs.Formats.Dating;

/// <summary>
/// Dates frames that are timed by a device's own count, which starts at zero, by when their samples arrive. A clock that is off is
/// followed by stretching the frames. Only time in which the device has measured nothing becomes a gap.
/// </summary>
internal sealed class ArrivalDating(Inflow inflow, Harvest harvest)
{
    /// <summary>A device that keeps within this of the steady clock keeps its own rate.</summary>
    private const double JitterMs = 200;

    /// <summary>A stretched device gets its own rate back when it is this near in time and in pace.</summary>
    private const double OnTimeMs = 20;
    private const double TrueClockError = 0.003;

    /// <summary>A longer lag is not made up for by stretching.</summary>
    private const double PauseMs = 2000;

    /// <summary>A lag is made up for over about this long, and by so little that movements keep their shape.</summary>
    private const double SteerOverMs = 6000;
    private const double MostSteering = 0.1;

    /// <summary>A backlog that shrinks by less than this in <see cref="CatchUpWithin"/> is none: the device's clock has lost time.</summary>
    private const double LeastGainMs = 600;

    private const double ClockErrorWorthANote = 0.02;

    private static readonly TimeSpan CatchUpWithin = TimeSpan.FromSeconds(2);

    /// <summary>Long enough for the samples that a stall has kept to come in.</summary>
    private static readonly TimeSpan SettleAfter = TimeSpan.FromMilliseconds(500);

    private readonly TimeMap map = new();
    private readonly List<Frame> held = [];
    private DevicePace pace = new();
    private Doubt? doubt;
    private Delivery? lateSince;
    private bool hasToldPace;

    /// <summary>Whether frames are held until it is known if a gap lies before them.</summary>
    public bool IsInDoubt => doubt is not null;

    public double LagMsOf(Delivery delivery) => map.LagMsOf(delivery);

    /// <summary>Whether the device has been silent for longer than its count shows.</summary>
    public bool HasPaused(Delivery delivery) => !IsInDoubt && map.LagMsOf(delivery) > PauseMs;

    /// <summary>Starts a count at zero. Its frames are held until <see cref="Settle"/>, and never lie before the last one's end.</summary>
    public void Begin(ReceivedTime arrivedAt)
    {
        Settle();
        map.RestartCount();
        map.Stretch = null;
        pace = new DevicePace();
        doubt = new Doubt(arrivedAt, leastGapMs: 0);
    }

    /// <summary>The samples that follow are late. Either they were kept somewhere and come in a rush, or the device has paused.</summary>
    public void SuspectPause(ReceivedTime arrivedAt) => doubt ??= new Doubt(arrivedAt, PauseMs);

    /// <summary>The device's clock has leapt over a silence, whose length only the arrivals can tell.</summary>
    public void SuspectGap(ReceivedTime arrivedAt) => doubt ??= new Doubt(arrivedAt, JitterMs);

    /// <summary>For a device with a clock, whose late samples are believed for as long as they catch up.</summary>
    public bool StaysLate(Delivery delivery)
    {
        if (!HasPaused(delivery))
        {
            lateSince = null;
            return false;
        }

        var first = lateSince ?? delivery;
        if (delivery.ArrivedAt - first.ArrivedAt < CatchUpWithin)
        {
            lateSince = first;
            return false;
        }

        lateSince = null;
        return map.LagMsOf(first) - map.LagMsOf(delivery) < LeastGainMs;
    }

    public void Observe(Delivery delivery)
    {
        if (doubt is null)
        {
            pace.Add(delivery);
            return;
        }

        doubt.Quickest = delivery.QuickerOf(doubt.Quickest);
        var hasCaughtUp = map.LagMsOf(delivery) <= 0;
        if (hasCaughtUp)
        {
            Settle();
        }
    }

    /// <summary>Takes a finished frame, and puts it into the harvest with its time by the steady clock.</summary>
    public void Add(Frame frame)
    {
        if (IsInDoubt)
        {
            held.Add(frame);
            return;
        }

        Steer(frame.End - frame.Start);
        harvest.Frames.Add(new DatedFrame(map.Date(frame), OnOwnClock: true));
    }

    public void SettleIfDue(ReceivedTime now)
    {
        if (doubt is not null && now - doubt.Since >= SettleAfter)
        {
            Settle();
        }
    }

    /// <summary>Decides on the gap by what has come so far, and gives out the frames that waited for that.</summary>
    public void Settle()
    {
        if (doubt?.Quickest is { } quickest)
        {
            var lagMs = map.LagMsOf(quickest);
            if (lagMs > doubt.LeastGapMs)
            {
                map.LeaveGap(lagMs);
                pace.NoteGap();
            }

            pace.Add(quickest);
        }

        doubt = null;
        held.ForEach(Add);
        held.Clear();
    }

    private void Steer(TimeSpan frameLength)
    {
        if (inflow.MayBeFile || pace.Stretch is not { } measured)
        {
            map.Stretch = null;
            return;
        }

        if (map.Stretch is null && Math.Abs(pace.LeastLagMs(map, stretch: 1)) <= JitterMs)
        {
            return;
        }

        var lagMs = pace.LeastLagMs(map, measured);
        var isTrue = Math.Abs(lagMs) < OnTimeMs && Math.Abs(measured - 1) < TrueClockError;
        var steering = lagMs / Math.Max(SteerOverMs, frameLength.TotalMilliseconds);
        map.Stretch = isTrue ? null : measured + Math.Clamp(steering, -MostSteering, MostSteering);
        TellPaceOnce(clockError: (1 / measured) - 1);
    }

    private void TellPaceOnce(double clockError)
    {
        if (!hasToldPace && pace.IsWellKnown && Math.Abs(clockError) > ClockErrorWorthANote)
        {
            hasToldPace = true;
            var direction = clockError > 0 ? "fast" : "slow";
            harvest.Notes.Add(Invariant($"the device runs {Math.Abs(clockError) * 100:0}% {direction}, so frames get the measured rate"));
        }
    }

    /// <param name="leastGapMs">A lag up to this is made up for by stretching.</param>
    private sealed class Doubt(ReceivedTime since, double leastGapMs)
    {
        public ReceivedTime Since => since;

        public double LeastGapMs => leastGapMs;

        public Delivery? Quickest { get; set; }
    }
}
