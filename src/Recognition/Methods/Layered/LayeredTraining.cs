using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>A unit, with the activity of each slot; null where it is not known.</summary>
internal sealed record LabelledUnit(Unit Unit, string?[] Activities);

/// <summary>Counts each layer's B from labelled units, with the other layer held.</summary>
internal static class LayeredTraining
{
    private const int Rounds = 3;

    /// <summary>Each row of the bottom layer that training starts from is worth this many windows.</summary>
    private const double PriorWindows = 30;

    /// <summary>Keeps a node state that training never saw in an activity from ruling that activity out.</summary>
    private const double TopFloor = 0.004;

    /// <summary>For each site, a row of P(node state | activity) for each of the activities.</summary>
    public static double[][] TopRows(string[] activities, IReadOnlyList<DiscreteEmissions> bottoms, IReadOnlyList<LabelledUnit> units)
    {
        var counts = new EmissionCounts(DiscreteEmissions.Uniform(activities.Length, Unit.Sites.Select(_ => BottomLayer.States)));
        var states = new byte[Unit.Slots * Unit.Sites.Length];
        foreach (var (unit, labels) in units)
        {
            unit.Infer(bottoms, states);
            for (var slot = 0; slot < Unit.Slots; slot++)
            {
                var activity = Array.IndexOf(activities, labels[slot]);
                if (activity >= 0)
                {
                    counts.Add(activity, states.AsSpan(slot * Unit.Sites.Length, Unit.Sites.Length));
                }
            }
        }

        var tables = counts.Estimate(priorWeight: 1).ToTables();
        return Array.ConvertAll(tables, table => Array.ConvertAll(table, probability => probability + TopFloor));
    }

    /// <summary>One site's bottom B, retrained from the model's own.</summary>
    public static double[][] BottomTables(LayeredModel model, int site, IReadOnlyList<LabelledUnit> units)
    {
        var prior = model.BottomEmissions[site];
        var bottom = prior;
        for (var round = 0; round < Rounds; round++)
        {
            var counts = new EmissionCounts(prior);
            foreach (var unit in units)
            {
                CountWindows(model, site, bottom, unit, counts);
            }

            bottom = counts.Estimate(PriorWindows);
        }

        return bottom.ToTables();
    }

    /// <summary>Each window counts towards the node states that the top layer expects of its activity, as far as they fit it.</summary>
    private static void CountWindows(LayeredModel model, int site, DiscreteEmissions bottom, LabelledUnit labelled, EmissionCounts counts)
    {
        Span<double> weights = stackalloc double[BottomLayer.States];
        for (var window = 0; window < Unit.Slots; window++)
        {
            var activity = Array.IndexOf(model.Activities, labelled.Activities[window]);
            if (activity < 0 || !labelled.Unit.HasSymbols(site, window))
            {
                continue;
            }

            var symbols = labelled.Unit.SymbolsOf(site, window);
            bottom.Likelihood(symbols, weights);
            Distribution.Condition(weights, model.TopEmissions.Row(site, activity));
            for (var state = 0; state < weights.Length; state++)
            {
                counts.Add(state, symbols, weights[state]);
            }
        }
    }
}
