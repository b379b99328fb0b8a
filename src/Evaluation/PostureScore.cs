using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Evaluation;

/// <summary>Labelled time by true and decoded class. Labelled time without a posture counts as <c>unknown</c>, which is wrong.</summary>
public sealed class PostureScore(string name)
{
    private const int Bands = 10;

    private readonly Dictionary<(string Truth, string Decoded), long> confusionMs = [];
    private readonly ConfidenceBand[] bands = new ConfidenceBand[Bands];

    public string Name => name;

    /// <summary>The true classes, and then any other that was decoded.</summary>
    public IReadOnlyList<string> DecodedClasses =>
        [.. Classes.Union(confusionMs.Keys.Select(cell => cell.Decoded).Order(StringComparer.Ordinal))];

    public double Accuracy => (double)Classes.Sum(label => this[label, label]) / TotalMs;

    internal long TotalMs => confusionMs.Values.Sum();

    internal IReadOnlyList<string> Classes => [.. confusionMs.Keys.Select(cell => cell.Truth).Distinct().Order(StringComparer.Ordinal)];

    internal double MacroF1 => Classes.Average(F1Of);

    /// <summary>The mean distance between the confidence and the share that was right, over ten bands of confidence.</summary>
    internal double CalibrationError => bands.Sum(band => Math.Abs(band.PromisedMs - band.RightMs)) / bands.Sum(band => band.Ms);

    /// <summary>In milliseconds.</summary>
    public long this[string truth, string decoded] => confusionMs.GetValueOrDefault((truth, decoded));

    /// <summary>Safe from several threads.</summary>
    /// <param name="classOf">Maps a label, true or decoded, to the class that is scored.</param>
    public void Add(
        IEnumerable<LabelledSpan> labels, IReadOnlyList<LabelledSpan> decoded, Func<string, string> classOf, MeasuredTime from = default)
    {
        lock (confusionMs)
        {
            var first = 0;
            foreach (var label in labels.Where(label => label.Label != LabelledFrames.Transition && label.End > from))
            {
                var scored = label with { Start = MeasuredTime.Max(label.Start, from) };
                while (first < decoded.Count && decoded[first].End <= scored.Start)
                {
                    first++;
                }

                var overlapping = decoded.Skip(first).TakeWhile(span => span.Start < scored.End);
                AddLabel(scored, overlapping, classOf);
            }
        }
    }

    private void AddLabel(LabelledSpan label, IEnumerable<LabelledSpan> overlapping, Func<string, string> classOf)
    {
        var truth = classOf(label.Label);
        var undecodedMs = label.DurationMs;
        foreach (var span in overlapping)
        {
            var decoded = classOf(span.Label);
            var sharedMs = MeasuredTime.Min(span.End, label.End).MsSince(MeasuredTime.Max(span.Start, label.Start));
            var band = Math.Clamp((int)(span.Confidence * Bands), 0, Bands - 1);
            bands[band].Add(sharedMs, span.Confidence, isRight: decoded == truth);
            Count(truth, decoded, sharedMs);
            undecodedMs -= sharedMs;
        }

        if (undecodedMs > 0)
        {
            Count(truth, Posture.Unknown, undecodedMs);
        }
    }

    private void Count(string truth, string decoded, long ms) => confusionMs[(truth, decoded)] = this[truth, decoded] + ms;

    private double F1Of(string label)
    {
        var trueMs = confusionMs.Where(cell => cell.Key.Truth == label).Sum(cell => cell.Value);
        var decodedMs = confusionMs.Where(cell => cell.Key.Decoded == label).Sum(cell => cell.Value);
        return 2.0 * this[label, label] / (trueMs + decodedMs);
    }

    private struct ConfidenceBand
    {
        public long Ms { get; private set; }

        public long RightMs { get; private set; }

        /// <summary>The time that would be right if the confidences were true.</summary>
        public double PromisedMs { get; private set; }

        public void Add(long ms, float confidence, bool isRight)
        {
            Ms += ms;
            PromisedMs += confidence * ms;
            if (isRight)
            {
                RightMs += ms;
            }
        }
    }
}
