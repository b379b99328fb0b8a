using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>Both layers of He, Hu and Tan's HMM.</summary>
/// <param name="Bottom">For each site, the tables of its bottom HMM's B.</param>
/// <param name="Top">For each site, P(node state | activity).</param>
internal sealed record LayeredModel(string[] Activities, double[][][] Bottom, double[][] Top, int Version = 1)
{
    public const double StayProbability = 0.995;

    /// <summary>In place of an index into <see cref="Activities"/>.</summary>
    public const int NoActivity = -1;

    [JsonIgnore]
    public IReadOnlyList<DiscreteEmissions> BottomEmissions =>
        field ??= [.. Bottom.Select(tables => new DiscreteEmissions(BottomLayer.States, tables))];

    [JsonIgnore]
    public DiscreteEmissions TopEmissions => field ??= new DiscreteEmissions(Activities.Length, Top);

    private Viterbi TopViterbi => field ??= new Viterbi(MarkovChain.Sticky(Activities.Length, StayProbability));

    public static LayeredModel Read(byte[] data) => ModelJson.Read<LayeredModel>(data, model => model.Version);

    /// <summary>The paper tells neither sides nor stairs.</summary>
    public static string? ActivityOf(string? label) => label switch
    {
        Posture.Reclining => Posture.Sitting,
        Posture.StairsUp or Posture.StairsDown => Posture.Walking,
        Posture.Unknown or Posture.NotWorn => null,
        _ when Posture.IsLying(label) => Posture.Lying,
        _ => label,
    };

    /// <summary>Trains both layers, in turn: a rough top layer guides the bottom one, and is then counted again on it.</summary>
    public static LayeredModel Train(IReadOnlyList<LabelledUnit> units)
    {
        var untrained = WithoutActivities(Array.ConvertAll(Unit.Sites, _ => BottomLayer.Untrained()));
        var rough = untrained.WithNewActivities(units);
        var bottom = rough.WithBottomRetrained(units).Bottom;
        return WithoutActivities(bottom).WithNewActivities(units);
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <summary>Adds a top-layer row for each labelled activity that has none. The rows that it has stay as they are.</summary>
    public LayeredModel WithNewActivities(IReadOnlyList<LabelledUnit> units)
    {
        var labelled = units.SelectMany(unit => unit.Activities).OfType<string>();
        var added = labelled.Except(Activities).Order(StringComparer.Ordinal).ToArray();
        if (added.Length == 0)
        {
            return this;
        }

        var addedRows = LayeredTraining.TopRows(added, BottomEmissions, units);
        var top = Top.Zip(addedRows, (old, more) => old.Concat(more).ToArray());
        return new LayeredModel([.. Activities, .. added], Bottom, [.. top]);
    }

    /// <summary>The paper's individualization: the bottom layer is trained on one person, and the top layer is held.</summary>
    public LayeredModel WithBottomRetrained(IReadOnlyList<LabelledUnit> units)
    {
        var bottom = Unit.Sites.Select((_, site) => LayeredTraining.BottomTables(this, site, units));
        return new LayeredModel(Activities, [.. bottom], Top);
    }

    /// <summary>
    /// The top HMM over one unit. Gives each slot's activity, or <see cref="NoActivity"/> throughout when no node has any state.
    /// </summary>
    public void Decode(Unit unit, int? activityBefore, Span<int> path, Span<double> likelihoods)
    {
        Span<byte> states = stackalloc byte[unit.States.Length];
        unit.Infer(BottomEmissions, states);
        for (var slot = 0; slot < Unit.Slots; slot++)
        {
            var observation = states.Slice(slot * Unit.Sites.Length, Unit.Sites.Length);
            TopEmissions.Likelihood(observation, likelihoods.Slice(slot * Activities.Length, Activities.Length));
        }

        TopViterbi.Decode(likelihoods, path, activityBefore);
        if (!states.ContainsAnyExcept(NodeSignal.MissingCode))
        {
            path.Fill(NoActivity);
        }
    }

    private static LayeredModel WithoutActivities(double[][][] bottom) =>
        new([], bottom, Array.ConvertAll(Unit.Sites, _ => Array.Empty<double>()));
}
