using System.Numerics;

namespace BsnCloud.Recognition.Hmm;

/// <summary>The hidden part of a model: the initial distribution π and the transition matrix A. Immutable, so subjects share one.</summary>
public sealed class MarkovChain
{
    private readonly double[] _initial;
    private readonly double[] _transitions;
    private readonly double[] _transposed;

    /// <param name="initial">π, as weights of any scale.</param>
    /// <param name="transitions">A, row after row, from a state to the next. Each row is scaled to sum to one.</param>
    public MarkovChain(ReadOnlySpan<double> initial, ReadOnlySpan<double> transitions)
    {
        States = initial.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(transitions.Length, States * States);
        _initial = Distribution.Rows(initial, States);
        _transitions = Distribution.Rows(transitions, States);
        _transposed = new double[_transitions.Length];
        for (var i = 0; i < _transitions.Length; i++)
        {
            _transposed[(i % States * States) + (i / States)] = _transitions[i];
        }
    }

    public int States { get; }

    public ReadOnlySpan<double> Initial => _initial;

    public ReadOnlySpan<double> Transitions => _transitions;

    public double this[int from, int to] => _transitions[(from * States) + to];

    /// <summary>A chain that starts anywhere, keeps its state with probability <paramref name="stay"/>, and else goes anywhere.</summary>
    public static MarkovChain Sticky(int states, double stay)
    {
        var transitions = new double[states * states];
        for (var i = 0; i < transitions.Length; i++)
        {
            transitions[i] = i / states == i % states ? stay : (1 - stay) / (states - 1);
        }

        return new MarkovChain([.. Enumerable.Repeat(1.0, states)], transitions);
    }

    /// <summary>The distribution one step later: Σᵢ belief(i) a(i, j).</summary>
    internal void Predict(ReadOnlySpan<double> belief, Span<double> next) => WeighRows(belief, _transitions, next);

    /// <summary>The backward step: Σⱼ a(i, j) evidence(j).</summary>
    internal void Retrodict(ReadOnlySpan<double> evidence, Span<double> previous) => WeighRows(evidence, _transposed, previous);

    private static void WeighRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> matrix, Span<double> sum)
    {
        var states = weights.Length;
        var column = 0;
        for (; column <= states - Vector<double>.Count; column += Vector<double>.Count)
        {
            var total = Vector<double>.Zero;
            for (var row = 0; row < states; row++)
            {
                total += new Vector<double>(matrix[((row * states) + column)..]) * weights[row];
            }

            total.CopyTo(sum[column..]);
        }

        for (; column < states; column++)
        {
            var total = 0.0;
            for (var row = 0; row < states; row++)
            {
                total += matrix[(row * states) + column] * weights[row];
            }

            sum[column] = total;
        }
    }
}
