namespace BsnCloud.Recognition.Hmm;

/// <summary>The most likely path of states, found in logarithms. Immutable; a short sequence allocates nothing.</summary>
internal sealed class Viterbi
{
    private const int StackCells = 1024;

    private readonly int states;
    private readonly double[] logInitial;
    private readonly double[] logTransitions;

    public Viterbi(MarkovChain chain)
    {
        states = chain.States;
        logInitial = Array.ConvertAll(chain.Initial.ToArray(), Math.Log);
        logTransitions = Array.ConvertAll(chain.Transitions.ToArray(), Math.Log);
    }

    /// <summary>
    /// Writes the path and returns log P(path, observations). Where no path can go on, a new one starts, and that is -∞.
    /// </summary>
    /// <param name="likelihoods">P(observation | state), one row a step.</param>
    /// <param name="stateBefore">The state just before the first step, when this sequence continues another; else π is used.</param>
    public double Decode(ReadOnlySpan<double> likelihoods, Span<int> path, int? stateBefore = null)
    {
        var steps = likelihoods.Length / states;
        var cameFrom = likelihoods.Length <= StackCells ? stackalloc ushort[likelihoods.Length] : new ushort[likelihoods.Length];
        Span<double> delta = stackalloc double[states];
        Span<double> reached = stackalloc double[states];
        LogPriorAfter(stateBefore).CopyTo(reached);
        var possible = true;
        var best = 0;
        for (var step = 0; step < steps; step++)
        {
            var row = step * states;
            if (step > 0)
            {
                Extend(delta, reached, cameFrom.Slice(row, states));
            }

            for (var state = 0; state < states; state++)
            {
                delta[state] = reached[state] + Math.Log(likelihoods[row + state]);
            }

            if (!double.IsFinite(delta[Distribution.MostLikely(delta)]))
            {
                possible = false;
                cameFrom.Slice(row, states).Fill((ushort)best);
                StartAgain(likelihoods.Slice(row, states), delta);
            }

            best = Distribution.MostLikely(delta);
        }

        Backtrack(cameFrom, best, path[..steps]);
        return possible ? delta[best] : double.NegativeInfinity;
    }

    /// <summary>δ for a new path, from this step's likelihood alone.</summary>
    private static void StartAgain(ReadOnlySpan<double> likelihood, Span<double> delta)
    {
        delta.Fill(1);
        Distribution.Condition(delta, likelihood);
        foreach (ref var value in delta)
        {
            value = Math.Log(value);
        }
    }

    private ReadOnlySpan<double> LogPriorAfter(int? stateBefore) =>
        stateBefore is { } before ? logTransitions.AsSpan(before * states, states) : logInitial;

    private void Backtrack(ReadOnlySpan<ushort> cameFrom, int lastState, Span<int> path)
    {
        var state = lastState;
        for (var step = path.Length - 1; step >= 0; step--)
        {
            path[step] = state;
            state = cameFrom[(step * states) + state];
        }
    }

    /// <summary>The recursion: for each state, the best δ(i) + log a(i, j) that reaches it, and ψ, the state that it came from.</summary>
    private void Extend(ReadOnlySpan<double> delta, Span<double> reached, Span<ushort> cameFrom)
    {
        reached.Fill(double.NegativeInfinity);
        for (var from = 0; from < states; from++)
        {
            for (var to = 0; to < states; to++)
            {
                var score = delta[from] + logTransitions[(from * states) + to];
                if (score > reached[to])
                {
                    reached[to] = score;
                    cameFrom[to] = (ushort)from;
                }
            }
        }
    }
}
