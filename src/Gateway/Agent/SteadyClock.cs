using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Agent;

/// <summary>
/// The gateway's own clock, which stamps arrivals and dates samples: the host's wall clock at the start plus the time elapsed since, so
/// it never steps. <see cref="ServerClock"/> corrects the frames that it has dated. Waits and paces use elapsed time instead.
/// </summary>
internal sealed class SteadyClock(TimeProvider host)
{
    private readonly ReceivedTime wallClockAtStart = host.ReceivedNow();
    private readonly ElapsedTime startedAt = host.ElapsedNow();

    /// <summary>The host's clocks, for timers and elapsed time.</summary>
    public TimeProvider Host => host;

    public ReceivedTime Now => wallClockAtStart + Uptime;

    public TimeSpan Uptime => host.ElapsedNow() - startedAt;

    /// <summary>How far the host's wall clock has been stepped since the start, to the second.</summary>
    public TimeSpan WallClockStep
    {
        get
        {
            var step = host.ReceivedNow() - Now;
            return TimeSpan.FromSeconds((long)Math.Round(step.TotalSeconds));
        }
    }

    /// <summary>Waits for a moment that this clock has dated.</summary>
    public async Task UntilAsync(MeasuredTime moment, CancellationToken cancellation)
    {
        var wait = moment - Now.AsMeasured();
        if (wait > TimeSpan.Zero)
        {
            await Task.Delay(wait, host, cancellation);
        }
    }
}
