namespace BsnCloud.Recordings;

/// <summary>How far apart the samples are, in the unit of their stamps.</summary>
/// <param name="Jitter">How far a stamp may be from where it is due, without a gap before it.</param>
internal sealed record StampSpacing(double Period, double Jitter)
{
    /// <summary>A step of up to this many usual steps is not a gap. One lost sample makes it two.</summary>
    private const double LongestStep = 1.6;

    /// <summary>The same where samples share stamps, because the step after a repeated stamp is twice as long.</summary>
    private const double LongestStepWithRepeats = 2.6;

    /// <summary>Nor is a step a gap that is up to this many times one that nine in ten stay below.</summary>
    private const double LongestUnevenStep = 1.5;

    /// <summary>In periods: a stamp that is rounded to a whole period is still on time.</summary>
    private const double LeastJitter = 0.6;

    /// <summary>Null when the stamps never move forward.</summary>
    public static StampSpacing? Of(IReadOnlyList<double> times)
    {
        var steps = times.Zip(times.Skip(1), (before, after) => after - before).ToList();
        var forward = steps.Where(step => step > 0).Order().ToList();
        if (forward.Count == 0)
        {
            return null;
        }

        var median = forward[forward.Count / 2];
        var ninthDecile = forward[forward.Count * 9 / 10];
        var repeats = steps.Count(step => step <= 0);
        var longestInMedians = repeats > 0 ? LongestStepWithRepeats : LongestStep;
        var longest = Math.Max(longestInMedians * median, LongestUnevenStep * ninthDecile);

        var comesInPackets = repeats > steps.Count / 2;
        var counted = comesInPackets ? WholePackets(steps) : steps;
        var withoutGaps = counted.Where(step => Math.Abs(step) <= longest);
        var mean = withoutGaps.DefaultIfEmpty(median).Average();
        var period = mean > 0 ? mean : median;
        return new StampSpacing(period, Math.Max(LeastJitter * period, longest - period));
    }

    /// <summary>The first and the last packet may be cut short, and would make the period seem longer.</summary>
    private static IEnumerable<double> WholePackets(List<double> steps)
    {
        var first = steps.FindIndex(step => step != 0);
        var last = steps.FindLastIndex(step => step != 0);
        return first == last ? steps : Enumerable.Reverse(steps[first..last]);
    }
}
