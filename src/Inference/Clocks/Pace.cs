using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>
/// Tells a live stream from a backlog. A live stream's lag, from its newest date to its arrival, stays the same whatever the
/// date. A backlog gains on the present.
/// </summary>
internal sealed class Pace
{
    private const int LeastArrivals = 3;
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(1);

    private TimeSpan firstLag;
    private ReceivedTime firstAt;
    private ReceivedTime lastAt;
    private int arrivals;

    /// <summary>The least of the steady stretch, which has the least of the network's delay in it.</summary>
    public TimeSpan Lag { get; private set; }

    public bool IsSteadyFor(TimeSpan duration) => arrivals >= LeastArrivals && lastAt - firstAt >= duration;

    public void Note(MeasuredTime newest, ReceivedTime receivedAt)
    {
        var lag = receivedAt.AsMeasured() - newest;
        if (arrivals == 0 || (lag - firstLag).Duration() > Jitter || receivedAt < lastAt)
        {
            firstLag = lag;
            firstAt = receivedAt;
            arrivals = 0;
            Lag = lag;
        }

        if (lag < Lag)
        {
            Lag = lag;
        }

        lastAt = receivedAt;
        arrivals++;
    }

    public void Restart() => arrivals = 0;
}
