using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Methods.Layered;

namespace BsnCloud.Training.Papers;

/// <summary>The layered HMM's baseline in its paper: one HMM straight on all nodes' symbols, unit by unit.</summary>
internal static class SingleLayerHmm
{
    /// <summary>How many slots the uniform start counts for.</summary>
    private const double PriorWeight = 30;

    public static List<LabelledSpan> Decode(string[] activities, List<LabelledUnit> training, List<LabelledUnit> test)
    {
        var emissions = Train(activities, training);
        var viterbi = new Viterbi(MarkovChain.Sticky(activities.Length, LayeredModel.StayProbability));
        var spans = new List<LabelledSpan>();
        var path = new int[Unit.Slots];
        int? stateBefore = null;
        foreach (var unit in test.Select(labelled => labelled.Unit))
        {
            var symbols = Enumerable.Range(0, Unit.Slots).SelectMany(slot => SymbolsOf(unit, slot)).ToArray();
            viterbi.Decode(emissions.Likelihoods(symbols), path, stateBefore);
            stateBefore = path[^1];

            var unitStart = unit.Start;
            for (var slot = 0; slot < Unit.Slots; slot++)
            {
                var start = unitStart.PlusMs(slot * Unit.SlotMs);
                spans.Add(new LabelledSpan(start, start.PlusMs(Unit.SlotMs), activities[path[slot]], Confidence: 1));
            }
        }

        return spans;
    }

    private static DiscreteEmissions Train(string[] activities, List<LabelledUnit> training)
    {
        var alphabetsOfSite = BottomLayer.Untrained().Select(table => table.Length / BottomLayer.States).ToList();
        var alphabets = Unit.Sites.SelectMany(_ => alphabetsOfSite);
        var counts = new EmissionCounts(DiscreteEmissions.Uniform(activities.Length, alphabets));
        foreach (var labelled in training)
        {
            foreach (var (slot, activity) in labelled.Activities.Index())
            {
                if (activity is not null)
                {
                    counts.Add(Array.IndexOf(activities, activity), SymbolsOf(labelled.Unit, slot));
                }
            }
        }

        return counts.Estimate(PriorWeight);
    }

    /// <summary>The first and the last slot of a unit take their neighbour's symbols.</summary>
    private static byte[] SymbolsOf(Unit unit, int slot)
    {
        var first = Math.Clamp(slot, 1, Unit.Slots - 2) * BottomLayer.Streams;
        return [.. unit.Symbols.SelectMany(site => site.Skip(first).Take(BottomLayer.Streams))];
    }
}
