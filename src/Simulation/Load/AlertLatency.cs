using BsnCloud.Domain.Time;

namespace BsnCloud.Simulation.Load;

/// <summary>From the moment that a fall's deciding frame was due, to its alert on a dashboard.</summary>
/// <param name="Delays">One for each fall that alerted, shortest first.</param>
/// <param name="Falls">All that were sent.</param>
internal sealed record AlertLatency(IReadOnlyList<TimeSpan> Delays, int Falls)
{
    /// <summary>The service may decide a little before the frame that an undisturbed run needs.</summary>
    private static readonly TimeSpan MostEarly = TimeSpan.FromSeconds(3);

    /// <summary>A later alert may belong to the subject's next fall.</summary>
    private static readonly TimeSpan MostLate = TimeSpan.FromSeconds(Script.Seconds / 2);

    /// <summary>Of the falls that were due from <paramref name="from"/> up to, but without, <paramref name="to"/>.</summary>
    public static AlertLatency Of(IEnumerable<SentFall> sent, IEnumerable<HeardFall> heard, ReceivedTime from, ReceivedTime to)
    {
        var alertTimes = heard.ToLookup(alert => alert.Subject, alert => alert.At);
        var falls = sent.Where(fall => fall.Due >= from && fall.Due < to).ToList();
        var delays = new List<TimeSpan>();
        foreach (var fall in falls)
        {
            var candidates = alertTimes[fall.Subject].Select(at => at - fall.Due);
            var matching = candidates.Where(delay => delay > -MostEarly && delay < MostLate).ToList();
            if (matching.Count > 0)
            {
                delays.Add(matching.Min());
            }
        }

        delays.Sort();
        return new AlertLatency(delays, falls.Count);
    }

    /// <param name="share">Above 0, and at most 1.</param>
    public long QuantileMs(double share)
    {
        var rank = (int)Math.Ceiling(share * Delays.Count);
        return (long)Delays[rank - 1].TotalMilliseconds;
    }
}
