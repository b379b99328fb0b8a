namespace BsnCloud.Recognition.Hmm;

/// <summary>Offline smoothing over a whole sequence, with α and β scaled at every step.</summary>
public static class ForwardBackward
{
    /// <summary>Computes γ, P(state at t | all observations), and returns log P(observations).</summary>
    /// <param name="likelihoods">P(observation | state), one row a step.</param>
    /// <param name="posteriors">Receives γ, one row a step.</param>
    /// <param name="transitionCounts">Unless empty, the expected number of each transition, Σₜ ξ, is added to it.</param>
    public static double Smooth(
        MarkovChain chain, ReadOnlySpan<double> likelihoods, Span<double> posteriors, Span<double> transitionCounts = default) =>
        Smooth([chain], [], likelihoods, posteriors, transitionCounts);

    /// <summary>
    /// The same where each step names the chain that leads into it. The first chain gives π, and serves steps that name none.
    /// </summary>
    public static double Smooth(
        ReadOnlySpan<MarkovChain> regimes,
        ReadOnlySpan<byte> regimeOfStep,
        ReadOnlySpan<double> likelihoods,
        Span<double> posteriors,
        Span<double> transitionCounts = default)
    {
        var states = regimes[0].States;
        var filter = new ForwardFilter(regimes[0]);
        var logLikelihood = 0.0;
        for (var row = 0; row < likelihoods.Length; row += states)
        {
            var chain = regimes[regimeOfStep.IsEmpty ? 0 : regimeOfStep[row / states]];
            logLikelihood += Math.Log(filter.Step(likelihoods.Slice(row, states), chain));
            filter.Belief.CopyTo(posteriors[row..]);
        }

        Span<double> beta = stackalloc double[states];
        Span<double> gamma = stackalloc double[states];
        beta.Fill(1);
        for (var row = likelihoods.Length - states; row > 0; row -= states)
        {
            var chain = regimes[regimeOfStep.IsEmpty ? 0 : regimeOfStep[row / states]];
            var alpha = posteriors.Slice(row - states, states);
            if (!transitionCounts.IsEmpty)
            {
                AddXi(chain, alpha, likelihoods.Slice(row, states), beta, transitionCounts);
            }

            StepBack(chain, beta, likelihoods.Slice(row, states));
            beta.CopyTo(gamma);
            Distribution.Condition(gamma, alpha);
            gamma.CopyTo(alpha);
        }

        return logLikelihood;
    }

    /// <summary>Turns β at a step, whose likelihood is given, into β at the step before.</summary>
    internal static void StepBack(MarkovChain chain, Span<double> beta, ReadOnlySpan<double> likelihood)
    {
        Span<double> evidence = stackalloc double[beta.Length];
        beta.CopyTo(evidence);
        Distribution.Condition(evidence, likelihood);
        chain.Retrodict(evidence, beta);
    }

    private static void AddXi(
        MarkovChain chain, ReadOnlySpan<double> alpha, ReadOnlySpan<double> nextLikelihood, ReadOnlySpan<double> nextBeta,
            Span<double> counts)
    {
        Span<double> evidence = stackalloc double[chain.States];
        Span<double> predicted = stackalloc double[chain.States];
        nextBeta.CopyTo(evidence);
        Distribution.Condition(evidence, nextLikelihood);
        chain.Predict(alpha, predicted);
        var total = 0.0;
        for (var to = 0; to < chain.States; to++)
        {
            total += predicted[to] * evidence[to];
        }

        for (var from = 0; from < chain.States && total > 0; from++)
        {
            for (var to = 0; to < chain.States; to++)
            {
                counts[(from * chain.States) + to] += alpha[from] * chain[from, to] * evidence[to] / total;
            }
        }
    }
}
