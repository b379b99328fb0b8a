namespace BsnCloud.Recognition.Hmm;

/// <summary>
/// The observation matrix B (Quwaider and Biswas, equation 2) for several streams of symbols that are independent given the
/// state. An observation is one symbol a stream.
/// </summary>
internal sealed class DiscreteEmissions
{
    /// <summary>The symbol of a stream that was not observed. It is left out of the likelihood.</summary>
    public const byte Absent = byte.MaxValue;

    private readonly double[][] tables;

    /// <param name="tables">For each stream, one row of weights a state. Each row is scaled to sum to one.</param>
    public DiscreteEmissions(int states, IEnumerable<double[]> tables)
    {
        States = states;
        this.tables = [.. tables.Select(table => Distribution.Rows(table, table.Length / states))];
    }

    public int States { get; }

    public int Streams => tables.Length;

    public int Symbols(int stream) => tables[stream].Length / States;

    /// <summary>P(symbol | state) for each symbol of a stream.</summary>
    public ReadOnlySpan<double> Row(int stream, int state) => tables[stream].AsSpan(state * Symbols(stream), Symbols(stream));

    /// <summary>The symbol of a reading: the number of rising boundaries that it reaches.</summary>
    public static byte WindowOf(float value, ReadOnlySpan<float> boundaries)
    {
        byte window = 0;
        while (window < boundaries.Length && value >= boundaries[window])
        {
            window++;
        }

        return window;
    }

    public double[][] ToTables() => [.. tables.Select(table => table.ToArray())];

    public static DiscreteEmissions Uniform(int states, IEnumerable<int> symbols) =>
        new(states, symbols.Select(count => Enumerable.Repeat(1.0, states * count).ToArray()));

    /// <summary>Writes P(observation | state) for each state. A symbol that its stream does not have counts as absent.</summary>
    public void Likelihood(ReadOnlySpan<byte> observation, Span<double> likelihood)
    {
        likelihood.Fill(1);
        for (var stream = 0; stream < tables.Length; stream++)
        {
            var symbols = Symbols(stream);
            var symbol = observation[stream];
            if (symbol >= symbols)
            {
                continue;
            }

            var table = tables[stream];
            for (var state = 0; state < States; state++)
            {
                likelihood[state] *= table[(state * symbols) + symbol];
            }
        }
    }

    /// <summary>One row of likelihoods for each of the observations, which follow one another.</summary>
    public double[] Likelihoods(ReadOnlySpan<byte> observations)
    {
        var steps = observations.Length / Streams;
        var likelihoods = new double[steps * States];
        for (var step = 0; step < steps; step++)
        {
            Likelihood(observations.Slice(step * Streams, Streams), likelihoods.AsSpan(step * States, States));
        }

        return likelihoods;
    }
}
