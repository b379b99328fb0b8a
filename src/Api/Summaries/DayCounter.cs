using BsnCloud.Domain.Postures;

namespace BsnCloud.Api.Summaries;

/// <summary>Counts one day from its postures, oldest first. What lasts over midnight counts in each day by its part.</summary>
internal sealed class DayCounter
{
    /// <summary>A break of up to this length ends neither a walk, a still period nor a rise from a chair.</summary>
    private const long BreakMs = 5_000;
    private const long LeastWalkMs = 10_000;
    private const long LeastHeldMs = 2_000;

    private readonly Dictionary<string, long> postureMs = [];
    private LabelledSpan? still;
    private long? walkEndMs;
    private long? seatedUntilMs;
    private long walkedMs;
    private long onFeetMs;
    private long longestStillMs;
    private int walkingBouts;
    private int sitToStands;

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

    private void CountWalk(LabelledSpan span)
    {
        if (Posture.IsAmbulating(span.Label))
        {
            var beforeMs = span.StartMs - walkEndMs <= BreakMs ? walkedMs : 0;
            (walkedMs, walkEndMs) = (beforeMs + span.DurationMs, span.EndMs);
            walkingBouts += beforeMs < LeastWalkMs && walkedMs >= LeastWalkMs ? 1 : 0;
        }
    }

    private void CountRise(LabelledSpan span)
    {
        if (Posture.IsSeated(span.Label) && span.DurationMs >= LeastHeldMs)
        {
            (seatedUntilMs, onFeetMs) = (span.EndMs, 0);
        }
        else if (Posture.IsOnFeet(span.Label) && span.StartMs - seatedUntilMs <= BreakMs && (onFeetMs += span.DurationMs) >= LeastHeldMs)
        {
            (seatedUntilMs, sitToStands) = (null, sitToStands + 1);
        }
    }

    private void CountStillness(LabelledSpan span)
    {
        if (Posture.IsAmbulating(span.Label) || span.Label is Posture.NotWorn or Posture.Unknown)
        {
            return;
        }

        if (still is { } held && span.EndMs - held.EndMs <= BreakMs && span.Label != held.Label)
        {
            return;
        }

        still = still is { } same && same.Label == span.Label && span.StartMs - same.EndMs <= BreakMs
            ? same with { EndMs = span.EndMs }
            : span;
        longestStillMs = Math.Max(longestStillMs, still.Value.DurationMs);
    }
}
