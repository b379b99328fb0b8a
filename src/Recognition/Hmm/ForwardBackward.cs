namespace BsnCloud.Recognition.Hmm;

/// <summary>
/// Offline smoothing over a whole sequence, with α and β scaled at every step. Equations are numbered as in Quwaider and Biswas.
/// </summary>
internal static class ForwardBackward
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
        var logLikelihood = ForwardPass(regimes, regimeOfStep, likelihoods, posteriors);
        BackwardPass(regimes, regimeOfStep, likelihoods, posteriors, transitionCounts);
        return logLikelihood;
    }

    /// <summary>Turns β (equation 7) at a step, whose likelihood is given, into β at the step before.</summary>
    public static void StepBack(MarkovChain chain, Span<double> beta, ReadOnlySpan<double> likelihood)
    {
        Span<double> evidence = stackalloc double[beta.Length];
        beta.CopyTo(evidence);
        Distribution.Condition(evidence, likelihood);
        chain.Retrodict(evidence, beta);
    }

    /// <summary>Writes each step's α (equation 6), and returns log P(O | λ) (equation 5).</summary>
    private static double ForwardPass(
        ReadOnlySpan<MarkovChain> regimes, ReadOnlySpan<byte> regimeOfStep, ReadOnlySpan<double> likelihoods, Span<double> alphas)
    {
        var states = regimes[0].States;
        var filter = new ForwardFilter(regimes[0]);
        var logLikelihood = 0.0;
        for (var row = 0; row < likelihoods.Length; row += states)
        {
            var chain = ChainInto(row / states, regimes, regimeOfStep);
            var evidence = filter.Step(likelihoods.Slice(row, states), chain);
            logLikelihood += Math.Log(evidence);
            filter.Belief.CopyTo(alphas[row..]);
        }

        return logLikelihood;
    }

    /// <summary>Turns each step's α into its γ, which is α β normalized (equation 9). At the last step they are the same.</summary>
    private static void BackwardPass(
        ReadOnlySpan<MarkovChain> regimes,
        ReadOnlySpan<byte> regimeOfStep,
        ReadOnlySpan<double> likelihoods,
        Span<double> alphas,
        Span<double> transitionCounts)
    {
        var states = regimes[0].States;
        Span<double> beta = stackalloc double[states];
        Span<double> gamma = stackalloc double[states];
        beta.Fill(1);
        for (var row = likelihoods.Length - states; row > 0; row -= states)
        {
            var chain = ChainInto(row / states, regimes, regimeOfStep);
            var likelihood = likelihoods.Slice(row, states);
            var alphaBefore = alphas.Slice(row - states, states);
            if (!transitionCounts.IsEmpty)
            {
                AddXi(chain, alphaBefore, likelihood, beta, transitionCounts);
            }

            StepBack(chain, beta, likelihood);
            beta.CopyTo(gamma);
            Distribution.Condition(gamma, alphaBefore);
            gamma.CopyTo(alphaBefore);
        }
    }

    private static MarkovChain ChainInto(int step, ReadOnlySpan<MarkovChain> regimes, ReadOnlySpan<byte> regimeOfStep) =>
        regimeOfStep.IsEmpty ? regimes[0] : regimes[regimeOfStep[step]];

    /// <summary>Adds ξ: for each pair of states, P(the one at this step and the other at the next | all observations).</summary>
    private static void AddXi(
        MarkovChain chain,
        ReadOnlySpan<double> alpha,
        ReadOnlySpan<double> nextLikelihood,
        ReadOnlySpan<double> nextBeta,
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

        if (total == 0)
        {
            return;
        }

        for (var from = 0; from < chain.States; from++)
        {
            for (var to = 0; to < chain.States; to++)
            {
                counts[(from * chain.States) + to] += alpha[from] * chain[from, to] * evidence[to] / total;
            }
        }
    }
}
