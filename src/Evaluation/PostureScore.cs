using BsnCloud.Domain.Postures;

namespace BsnCloud.Evaluation;

/// <summary>Labelled time by true and decoded class. Labelled time without a posture counts as <c>unknown</c>, which is wrong.</summary>
public sealed class PostureScore(string name)
{
    private const string Unscored = "transition";

    private readonly Dictionary<(string Truth, string Decoded), long> confusion = [];
    private readonly (long Ms, long RightMs, double ConfidenceMs)[] byConfidence = new (long, long, double)[10];

    public string Name => name;

    public long TotalMs => confusion.Values.Sum();

    public IReadOnlyList<string> Classes => [.. confusion.Keys.Select(cell => cell.Truth).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The true classes, and then any other that was decoded.</summary>
    public IReadOnlyList<string> DecodedClasses =>
        [.. Classes.Union(confusion.Keys.Select(cell => cell.Decoded).Order(StringComparer.Ordinal))];

    public double Accuracy => (double)Classes.Sum(label => this[label, label]) / TotalMs;

    public double MacroF1 => Classes.Average(label =>
        2.0 * this[label, label] / confusion.Sum(cell =>
            ((cell.Key.Truth == label ? 1 : 0) + (cell.Key.Decoded == label ? 1 : 0)) * cell.Value));

    /// <summary>The mean distance between the confidence and the share that was right, over ten bands of confidence.</summary>
    public double CalibrationError =>
        byConfidence.Sum(band => Math.Abs(band.ConfidenceMs - band.RightMs)) / byConfidence.Sum(band => band.Ms);

    public long this[string truth, string decoded] => confusion.GetValueOrDefault((truth, decoded));

    /// <summary>Safe from several threads.</summary>
    public void Add(IEnumerable<LabelledSpan> labels, IReadOnlyList<LabelledSpan> decoded, Func<string, string> classes, long fromMs = 0)
    {
        lock (confusion)
        {
            var first = 0;
            foreach (var label in labels.Where(label => label.Label != Unscored && label.EndMs > fromMs))
            {
                var (truth, startMs) = (classes(label.Label), Math.Max(label.StartMs, fromMs));
                var left = label.EndMs - startMs;
                while (first < decoded.Count && decoded[first].EndMs <= startMs)
                {
                    first++;
                }

                for (var i = first; i < decoded.Count && decoded[i].StartMs < label.EndMs; i++)
                {
                    var (span, said) = (decoded[i], classes(decoded[i].Label));
                    var ms = Math.Min(span.EndMs, label.EndMs) - Math.Max(span.StartMs, startMs);
                    ref var band = ref byConfidence[Math.Clamp((int)(span.Confidence * 10), 0, 9)];
                    band = (band.Ms + ms, band.RightMs + (said == truth ? ms : 0), band.ConfidenceMs + (span.Confidence * ms));
                    confusion[(truth, said)] = this[truth, said] + ms;
                    left -= ms;
                }

                if (left > 0)
                {
                    confusion[(truth, Posture.Unknown)] = this[truth, Posture.Unknown] + left;
                }
            }
        }
    }
}
