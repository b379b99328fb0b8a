namespace BsnCloud.Recognition.Hmm;

/// <summary>Counts which symbols each state gave, from labels or from posteriors, to estimate B (Quwaider and Biswas, A.1).</summary>
/// <param name="prior">Gives the shape, and the rows of states that were never seen.</param>
internal sealed class EmissionCounts(DiscreteEmissions prior)
{
    private readonly double[][] counts =
        [.. Enumerable.Range(0, prior.Streams).Select(stream => new double[prior.States * prior.Symbols(stream)])];

    public void Add(int state, ReadOnlySpan<byte> observation, double weight = 1)
    {
        for (var stream = 0; stream < counts.Length; stream++)
        {
            var symbols = prior.Symbols(stream);
            if (observation[stream] < symbols)
            {
                counts[stream][(state * symbols) + observation[stream]] += weight;
            }
        }
    }

    /// <param name="priorWeight">How many observations each row of the prior is worth; zero gives the maximum-likelihood estimate.</param>
    public DiscreteEmissions Estimate(double priorWeight)
    {
        var tables = prior.ToTables();
        for (var stream = 0; stream < tables.Length; stream++)
        {
            var symbols = prior.Symbols(stream);
            for (var row = 0; row < tables[stream].Length; row += symbols)
            {
                Blend(counts[stream].AsSpan(row, symbols), priorWeight, tables[stream].AsSpan(row, symbols));
            }
        }

        return new DiscreteEmissions(prior.States, tables);
    }

    /// <summary>Turns a row of the prior into the counts plus its own weight. A row without any count stays as it is.</summary>
    private static void Blend(ReadOnlySpan<double> rowCounts, double priorWeight, Span<double> row)
    {
        if (!rowCounts.ContainsAnyExcept(0))
        {
            return;
        }

        for (var symbol = 0; symbol < row.Length; symbol++)
        {
            row[symbol] = rowCounts[symbol] + (priorWeight * row[symbol]);
        }
    }
}
