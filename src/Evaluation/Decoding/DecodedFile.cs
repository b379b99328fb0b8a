using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Evaluation.Decoding;

/// <summary>What was found in one recording. Its times count from <see cref="MeasuredTime.Zero"/>.</summary>
/// <param name="Notes">What the reader should know before they trust the timeline.</param>
public sealed record DecodedFile(string File, string Description, IReadOnlyList<string> Notes, Timeline Timeline)
{
    /// <summary>In the order in which they were told.</summary>
    public IReadOnlyList<FoundFault> Faults { get; init; } = [];

    public int Steps => Timeline.Steps.Values.Sum();

    public IEnumerable<LabelledSpan> Activity => Timeline.Bouts.Where(bout => bout.Label == Bout.Activity);

    /// <summary>The stretches without data between postures.</summary>
    public IEnumerable<MeasuredRange> Gaps()
    {
        var postures = Timeline.Postures;
        var between = postures.Zip(postures.Skip(1), (before, after) => new MeasuredRange(before.End, after.Start));
        return between.Where(range => range.From < range.To);
    }

    /// <summary>The longest first.</summary>
    public IEnumerable<PostureTotal> Totals()
    {
        var byPosture = Timeline.Postures.GroupBy(span => span.Label, span => span.DurationMs);
        var totals = byPosture.Select(posture => new PostureTotal(posture.Key, TimeSpan.FromMilliseconds(posture.Sum())));
        return totals.OrderByDescending(total => total.Duration);
    }

    /// <summary>Null when the person was not seen to get up.</summary>
    public MeasuredTime? GotUpAfter(Fall fall)
    {
        if (Timeline.GotUp.TryGetValue(fall.At, out var gotUp))
        {
            return gotUp;
        }

        return null;
    }
}

public sealed record PostureTotal(string Posture, TimeSpan Duration);
