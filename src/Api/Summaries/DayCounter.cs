using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Summaries;

/// <summary>Counts one day from its postures, oldest first. What lasts over midnight counts in each day by its part.</summary>
internal sealed class DayCounter
{
    /// <summary>A shorter walk is no bout.</summary>
    private const long LeastWalkMs = 10_000;

    /// <summary>A rise from a chair needs this long seated, and then this long on the feet.</summary>
    private const long LeastHeldMs = 2_000;

    /// <summary>A break of up to this length ends neither a walk, a still period nor a rise from a chair.</summary>
    private static readonly TimeSpan LongestBreak = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, long> postureMs = [];

    private MeasuredTime? walkedUntil;
    private long walkedMs;
    private int walkingBouts;

    private MeasuredTime? seatedUntil;
    private long onFeetMs;
    private int sitToStands;

    private LabelledSpan? still;
    private long longestStillMs;

    public int Steps { get; set; }

    public int Turns { get; set; }

    public DayTotals Totals => new([.. postureMs], Steps, walkingBouts, sitToStands, longestStillMs, Turns);

    public void Add(LabelledSpan span)
    {
        postureMs[span.Label] = postureMs.GetValueOrDefault(span.Label) + span.DurationMs;
        CountWalk(span);
        CountRise(span);
        CountStillness(span);
    }

    private static bool FollowsClosely(LabelledSpan span, MeasuredTime? end) => span.Start - end <= LongestBreak;

    private void CountWalk(LabelledSpan span)
    {
        if (!Posture.IsAmbulating(span.Label))
        {
            return;
        }

        if (!FollowsClosely(span, walkedUntil))
        {
            walkedMs = 0;
        }

        var isCounted = walkedMs >= LeastWalkMs;
        walkedMs += span.DurationMs;
        walkedUntil = span.End;
        if (!isCounted && walkedMs >= LeastWalkMs)
        {
            walkingBouts++;
        }
    }

    private void CountRise(LabelledSpan span)
    {
        if (Posture.IsSeated(span.Label) && span.DurationMs >= LeastHeldMs)
        {
            seatedUntil = span.End;
            onFeetMs = 0;
        }
        else if (Posture.IsOnFeet(span.Label) && FollowsClosely(span, seatedUntil))
        {
            onFeetMs += span.DurationMs;
            if (onFeetMs >= LeastHeldMs)
            {
                sitToStands++;
                seatedUntil = null;
            }
        }
    }

    private void CountStillness(LabelledSpan span)
    {
        if (Posture.IsAmbulating(span.Label) || span.Label is Posture.NotWorn or Posture.Unknown)
        {
            return;
        }

        var period = span;
        if (still is { } held)
        {
            var isFlicker = span.Label != held.Label && span.End - held.End <= LongestBreak;
            if (isFlicker)
            {
                return;
            }

            if (span.Label == held.Label && FollowsClosely(span, held.End))
            {
                period = held with { End = span.End };
            }
        }

        still = period;
        longestStillMs = Math.Max(longestStillMs, period.DurationMs);
    }
}
