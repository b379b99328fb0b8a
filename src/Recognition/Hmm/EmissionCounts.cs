namespace BsnCloud.Recognition.Hmm;

/// <summary>Counts which symbols each state gave, from labels or from posteriors, to estimate B.</summary>
/// <param name="prior">Gives the shape, and the rows of states that were never seen.</param>
public sealed class EmissionCounts(DiscreteEmissions prior)
{
    private readonly double[][] _counts =
        [.. Enumerable.Range(0, prior.Streams).Select(stream => new double[prior.States * prior.Symbols(stream)])];

    public void Add(int state, ReadOnlySpan<byte> observation, double weight = 1)
    {
        for (var stream = 0; stream < _counts.Length; stream++)
        {
            var symbols = prior.Symbols(stream);
            if (observation[stream] < symbols)
            {
                _counts[stream][(state * symbols) + observation[stream]] += weight;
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
                var counts = _counts[stream].AsSpan(row, symbols);
                var seen = counts.ContainsAnyExcept(0);
                for (var symbol = 0; symbol < symbols && seen; symbol++)
                {
                    tables[stream][row + symbol] = counts[symbol] + (priorWeight * tables[stream][row + symbol]);
                }
            }
        }

        return new DiscreteEmissions(prior.States, tables);
    }
}
