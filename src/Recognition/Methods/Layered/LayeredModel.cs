using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>A unit, with the activity of each slot; null where it is not known.</summary>
internal sealed record LabelledUnit(Unit Unit, string?[] Activities);

/// <param name="Bottom">For each site, the tables of its bottom HMM's B.</param>
/// <param name="Top">For each site, P(node state | activity).</param>
internal sealed record LayeredModel(string[] Activities, double[][][] Bottom, double[][] Top, int Version = 1)
{
    public const double StayProbability = 0.995;

    private const double PriorWindows = 30;

    /// <summary>Keeps a node state that training never saw in an activity from ruling that activity out.</summary>
    private const double TopFloor = 0.004;

    public static LayeredModel Untrained { get; } = new(
        [], [.. Unit.Sites.Select(_ => BottomLayer.Untrained())], [.. Unit.Sites.Select(_ => Array.Empty<double>())]);

    [JsonIgnore]
    public IReadOnlyList<DiscreteEmissions> BottomEmissions =>
        field ??= [.. Bottom.Select(tables => new DiscreteEmissions(BottomLayer.States, tables))];

    [JsonIgnore]
    public DiscreteEmissions TopEmissions => field ??= new DiscreteEmissions(Activities.Length, Top);

    [JsonIgnore]
    public Viterbi TopViterbi => field ??= new Viterbi(MarkovChain.Sticky(Activities.Length, StayProbability));

    public static LayeredModel Read(byte[] data) => ModelJson.Read<LayeredModel>(data, model => model.Version);

    /// <summary>The paper tells neither sides nor stairs.</summary>
    public static string? ActivityOf(string? label) => label switch
    {
        Posture.Reclining => Posture.Sitting,
        Posture.StairsUp or Posture.StairsDown => Posture.Walking,
        Posture.Unknown or Posture.NotWorn => null,
        _ => Posture.IsLying(label) ? Posture.Lying : label,
    };

    /// <summary>Trains both layers, in turn.</summary>
    public static LayeredModel Train(IReadOnlyList<LabelledUnit> units)
    {
        var bottom = Untrained.WithNewActivities(units).WithBottomRetrained(units).Bottom;
        return new LayeredModel([], bottom, Untrained.Top).WithNewActivities(units);
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <summary>Adds a top-layer row for each labelled activity that has none. The rows that it has stay as they are.</summary>
    public LayeredModel WithNewActivities(IReadOnlyList<LabelledUnit> units)
    {
        string[] added = [.. units.SelectMany(unit => unit.Activities).OfType<string>().Distinct().Except(Activities)
            .Order(StringComparer.Ordinal)];
        if (added.Length == 0)
        {
            return this;
        }

        var counts = new EmissionCounts(DiscreteEmissions.Uniform(added.Length, Unit.Sites.Select(_ => BottomLayer.States)));
        var states = new byte[Unit.Slots * Unit.Sites.Length];
        foreach (var (unit, activities) in units)
        {
            unit.Infer(BottomEmissions, states);
            for (var slot = 0; slot < Unit.Slots; slot++)
            {
                if (Array.IndexOf(added, activities[slot]) is var row and >= 0)
                {
                    counts.Add(row, states.AsSpan(slot * Unit.Sites.Length));
                }
            }
        }

        var rows = counts.Estimate(1).ToTables();
        return new(
            [.. Activities, .. added], Bottom, [.. Top.Zip(rows, (old, more) => old.Concat(more.Select(p => p + TopFloor)).ToArray())]);
    }

    /// <summary>
    /// Individualization: with the top layer held, each window counts towards the node states that the top layer expects of
    /// its activity, as far as they fit it.
    /// </summary>
    public LayeredModel WithBottomRetrained(IReadOnlyList<LabelledUnit> units) =>
        new(Activities, [.. Unit.Sites.Select((_, site) => Retrain(site, units))], Top);

    private double[][] Retrain(int site, IReadOnlyList<LabelledUnit> units)
    {
        const int rounds = 3;
        var (bottom, weights) = (BottomEmissions[site], new double[BottomLayer.States]);
        for (var round = 0; round < rounds; round++)
        {
            var counts = new EmissionCounts(BottomEmissions[site]);
            foreach (var (unit, slot) in units.SelectMany(unit => Enumerable.Range(0, Unit.Slots).Select(slot => (unit, slot))))
            {
                if (Array.IndexOf(Activities, unit.Activities[slot]) is var activity and >= 0 && unit.Unit.HasSymbols(site, slot))
                {
                    var symbols = unit.Unit.Symbols[site].AsSpan(slot * BottomLayer.Streams, BottomLayer.Streams);
                    bottom.Likelihood(symbols, weights);
                    Distribution.Condition(weights, TopEmissions.Row(site, activity));
                    for (var state = 0; state < weights.Length; state++)
                    {
                        counts.Add(state, symbols, weights[state]);
                    }
                }
            }

            bottom = counts.Estimate(PriorWindows);
        }

        return bottom.ToTables();
    }

    /// <summary>The top HMM over one unit. Gives each slot's activity, or -1 throughout when no node has any state.</summary>
    public void Decode(Unit unit, int? activityBefore, Span<int> path, Span<double> likelihoods)
    {
        Span<byte> states = stackalloc byte[unit.States.Length];
        unit.Infer(BottomEmissions, states);
        for (var slot = 0; slot < Unit.Slots; slot++)
        {
            TopEmissions.Likelihood(states[(slot * Unit.Sites.Length)..], likelihoods.Slice(slot * Activities.Length, Activities.Length));
        }

        TopViterbi.Decode(likelihoods, path, activityBefore);
        if (!states.ContainsAnyExcept(NodeSignal.MissingCode))
        {
            path.Fill(-1);
        }
    }
}
