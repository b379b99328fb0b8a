namespace BsnCloud.Recognition.Hmm;

/// <summary>Fits λ = (A, B, π) to unlabelled sequences by expectation-maximization.</summary>
public sealed record BaumWelch
{
    public bool FixTransitions { get; init; }

    public bool FixInitial { get; init; }

    public int MaxIterations { get; init; } = 100;

    /// <summary>Stops when the log-likelihood changes by less than this share of itself.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>
    /// How many observations each row of the starting model is worth. Above zero, nothing that was possible becomes impossible;
    /// at zero, the likelihood never falls.
    /// </summary>
    public double PriorWeight { get; init; }

    /// <param name="sequences">Observations that follow one another without a gap, one symbol a stream.</param>
    public FittedHmm Fit(
        MarkovChain chain, DiscreteEmissions emissions, IReadOnlyList<byte[]> sequences, CancellationToken cancellation = default)
    {
        var (startChain, startEmissions, states, streams) = (chain, emissions, chain.States, emissions.Streams);
        var history = new List<double>();
        while (true)
        {
            var (initial, transitions, symbols) = (new double[states], new double[states * states], new EmissionCounts(startEmissions));
            var logLikelihood = 0.0;
            foreach (var sequence in sequences)
            {
                cancellation.ThrowIfCancellationRequested();
                var likelihoods = emissions.Likelihoods(sequence);
                var gamma = new double[likelihoods.Length];
                logLikelihood += ForwardBackward.Smooth(chain, likelihoods, gamma, FixTransitions ? default : transitions);
                for (var cell = 0; cell < gamma.Length; cell++)
                {
                    symbols.Add(cell % states, sequence.AsSpan(cell / states * streams, streams), gamma[cell]);
                    initial[cell % states] += cell < states ? gamma[cell] : 0;
                }
            }

            var settled = history.Count > 0 && Math.Abs(logLikelihood - history[^1]) <= Tolerance * Math.Abs(logLikelihood);
            history.Add(logLikelihood);
            if (settled || history.Count > MaxIterations)
            {
                return new FittedHmm(chain, emissions, history);
            }

            emissions = symbols.Estimate(PriorWeight);
            chain = FixInitial && FixTransitions ? chain : new MarkovChain(
                FixInitial ? chain.Initial : Estimate(initial, startChain.Initial, states),
                FixTransitions ? chain.Transitions : Estimate(transitions, startChain.Transitions, states));
        }
    }

    private double[] Estimate(double[] counts, ReadOnlySpan<double> prior, int states)
    {
        for (var row = 0; row < counts.Length; row += states)
        {
            var weight = counts.AsSpan(row, states).ContainsAnyExcept(0) ? PriorWeight : 1;
            for (var cell = row; cell < row + states; cell++)
            {
                counts[cell] += weight * prior[cell];
            }
        }

        return counts;
    }
}

/// <param name="LogLikelihoods">log P(observations | λ) at the start and after each iteration.</param>
public sealed record FittedHmm(MarkovChain Chain, DiscreteEmissions Emissions, IReadOnlyList<double> LogLikelihoods)
{
    public int Iterations => LogLikelihoods.Count - 1;
}
