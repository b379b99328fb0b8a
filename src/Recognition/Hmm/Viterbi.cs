namespace BsnCloud.Recognition.Hmm;

/// <summary>The most likely path of states, found in logarithms. Immutable; a short sequence allocates nothing.</summary>
public sealed class Viterbi
{
    private const int StackCells = 1024;

    private readonly int _states;
    private readonly double[] _logInitial;
    private readonly double[] _logTransitions;

    public Viterbi(MarkovChain chain)
    {
        _states = chain.States;
        _logInitial = Array.ConvertAll(chain.Initial.ToArray(), Math.Log);
        _logTransitions = Array.ConvertAll(chain.Transitions.ToArray(), Math.Log);
    }

    /// <summary>Writes the path and returns log P(path, observations). Where no path can go on, a new one starts, and that is -∞.</summary>
    /// <param name="likelihoods">P(observation | state), one row a step.</param>
    /// <param name="stateBefore">The state just before the first step, when this sequence continues another; else π is used.</param>
    public double Decode(ReadOnlySpan<double> likelihoods, Span<int> path, int? stateBefore = null)
    {
        var steps = likelihoods.Length / _states;
        var cameFrom = likelihoods.Length <= StackCells ? stackalloc ushort[likelihoods.Length] : new ushort[likelihoods.Length];
        Span<double> delta = stackalloc double[_states];
        Span<double> reached = stackalloc double[_states];
        (stateBefore is { } before ? _logTransitions.AsSpan(before * _states, _states) : _logInitial).CopyTo(reached);
        var (possible, best) = (true, 0);
        for (var step = 0; step < steps; step++)
        {
            var row = step * _states;
            if (step > 0)
            {
                Extend(delta, reached, cameFrom.Slice(row, _states));
            }

            for (var state = 0; state < _states; state++)
            {
                delta[state] = reached[state] + Math.Log(likelihoods[row + state]);
            }

            if (!double.IsFinite(delta[Distribution.MostLikely(delta)]))
            {
                possible = false;
                cameFrom.Slice(row, _states).Fill((ushort)best);
                StartAgain(likelihoods.Slice(row, _states), delta);
            }

            best = Distribution.MostLikely(delta);
        }

        var logProbability = possible ? delta[best] : double.NegativeInfinity;
        for (var step = steps - 1; step >= 0; step--)
        {
            path[step] = best;
            best = cameFrom[(step * _states) + best];
        }

        return logProbability;
    }

    private static void StartAgain(ReadOnlySpan<double> likelihood, Span<double> delta)
    {
        delta.Fill(1);
        Distribution.Condition(delta, likelihood);
        foreach (ref var value in delta)
        {
            value = Math.Log(value);
        }
    }

    private void Extend(ReadOnlySpan<double> delta, Span<double> reached, Span<ushort> cameFrom)
    {
        reached.Fill(double.NegativeInfinity);
        for (var from = 0; from < _states; from++)
        {
            for (var to = 0; to < _states; to++)
            {
                var score = delta[from] + _logTransitions[(from * _states) + to];
                if (score > reached[to])
                {
                    (reached[to], cameFrom[to]) = (score, (ushort)from);
                }
            }
        }
    }
}
