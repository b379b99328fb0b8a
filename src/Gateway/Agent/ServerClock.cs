using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Spooling;

namespace BsnCloud.Gateway.Agent;

/// <summary>Moves frames from the gateway's <see cref="SteadyClock"/> to the server's.</summary>
internal sealed class ServerClock(SteadyClock steady, Spool spool, Problems problems)
{
    /// <summary>A smaller difference is left alone, because each correction is a seam in the signal.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();

    /// <summary>The server's clock minus the steady one, when they were last compared.</summary>
    private TimeSpan? difference;

    /// <summary>Whether the server has been asked. Until then no frame is sent, for a wrong date would get it rejected.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>What is added to the times that the steady clock has given.</summary>
    public TimeSpan Correction { get; private set; }

    /// <summary>The server's clock minus the host's wall clock.</summary>
    public TimeSpan? OffsetFromHost => difference - steady.WallClockStep;

    public void SpoolCorrected(Frame frame)
    {
        lock (gate)
        {
            spool.Append(frame with { Start = frame.Start + Correction }, provisional: !IsSettled);
        }
    }

    /// <param name="serverTime">The server's answer, if it gave its time.</param>
    /// <param name="askedAt">When the question left, by the steady clock.</param>
    public void Compare(ReceivedTime? serverTime, ReceivedTime askedAt)
    {
        lock (gate)
        {
            // The server read its clock somewhere in the round trip, so the middle is wrong by half of it at most.
            var middle = askedAt + ((steady.Now - askedAt) / 2);
            var uncertainty = middle - askedAt;
            if (serverTime is { } answer && IsPlausible(answer))
            {
                difference = answer - middle;
            }

            if (difference is { } measured && (measured - Correction).Duration() > Tolerance + uncertainty)
            {
                CorrectBy(measured);
            }

            if (!IsSettled)
            {
                spool.Correct(Correction);
                IsSettled = true;
            }
        }
    }

    private static bool IsPlausible(ReceivedTime serverTime) =>
        serverTime.AsMeasured() > MeasuredTime.Zero && serverTime.AsMeasured() < FrameRules.MaxStart;

    private void CorrectBy(TimeSpan correction)
    {
        Correction = correction;
        var direction = correction > TimeSpan.Zero ? "behind" : "ahead of";
        var text = $"This machine's clock is {correction.Duration().TotalSeconds:0.0} s {direction} the server's.";
        problems.Raise("clock", $"{text} The times that the gateway gives to samples are corrected.", TimeSpan.FromMinutes(10));
    }
}
