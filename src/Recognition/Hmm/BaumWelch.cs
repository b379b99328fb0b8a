namespace BsnCloud.Recognition.Hmm;

/// <summary>Fits λ = (A, B, π) to unlabelled sequences by expectation-maximization.</summary>
internal sealed record BaumWelch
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
    public FittedHmm Fit(MarkovChain startChain, DiscreteEmissions startEmissions, IReadOnlyList<byte[]> sequences)
    {
        var chain = startChain;
        var emissions = startEmissions;
        var history = new List<double>();
        while (true)
        {
            var expected = new ExpectedCounts(chain.States, startEmissions);
            foreach (var sequence in sequences)
            {
                Expect(chain, emissions, sequence, expected);
            }

            history.Add(expected.LogLikelihood);
            if (HasSettled(history) || history.Count > MaxIterations)
            {
                return new FittedHmm(chain, emissions, history);
            }

            emissions = expected.Symbols.Estimate(PriorWeight);
            chain = Maximize(chain, startChain, expected);
        }
    }

    private bool HasSettled(List<double> history) =>
        history is [.., var before, var latest] && Math.Abs(latest - before) <= Tolerance * Math.Abs(latest);

    /// <summary>The expectation step: adds one sequence's γ and ξ.</summary>
    private void Expect(MarkovChain chain, DiscreteEmissions emissions, byte[] sequence, ExpectedCounts expected)
    {
        var likelihoods = emissions.Likelihoods(sequence);
        var gamma = new double[likelihoods.Length];
        Span<double> xi = FixTransitions ? [] : expected.Transitions;
        expected.LogLikelihood += ForwardBackward.Smooth(chain, likelihoods, gamma, xi);
        for (var step = 0; step < gamma.Length / chain.States; step++)
        {
            var observation = sequence.AsSpan(step * emissions.Streams, emissions.Streams);
            for (var state = 0; state < chain.States; state++)
            {
                expected.Symbols.Add(state, observation, gamma[(step * chain.States) + state]);
                if (step == 0)
                {
                    expected.Initial[state] += gamma[state];
                }
            }
        }
    }

    /// <summary>The maximization step for π and A.</summary>
    private MarkovChain Maximize(MarkovChain chain, MarkovChain prior, ExpectedCounts expected)
    {
        if (FixInitial && FixTransitions)
        {
            return chain;
        }

        var initial = FixInitial ? chain.Initial : WithPrior(expected.Initial, prior.Initial, chain.States);
        var transitions = FixTransitions ? chain.Transitions : WithPrior(expected.Transitions, prior.Transitions, chain.States);
        return new MarkovChain(initial, transitions);
    }

    /// <summary>A row without any count becomes the prior's, however little that weighs.</summary>
    private double[] WithPrior(double[] counts, ReadOnlySpan<double> prior, int states)
    {
        var weights = new double[counts.Length];
        for (var row = 0; row < counts.Length; row += states)
        {
            var wasSeen = counts.AsSpan(row, states).ContainsAnyExcept(0);
            var priorWeight = wasSeen ? PriorWeight : 1;
            for (var cell = row; cell < row + states; cell++)
            {
                weights[cell] = counts[cell] + (priorWeight * prior[cell]);
            }
        }

        return weights;
    }

    /// <summary>How often each start, transition and symbol is expected to have occurred, under the present model.</summary>
    private sealed class ExpectedCounts(int states, DiscreteEmissions prior)
    {
        public double[] Initial { get; } = new double[states];

        public double[] Transitions { get; } = new double[states * states];

        public EmissionCounts Symbols { get; } = new(prior);

        public double LogLikelihood { get; set; }
    }
}
