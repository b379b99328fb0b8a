using System.Numerics;

namespace BsnCloud.Recognition.Hmm;

/// <summary>
/// The hidden part of a model: the initial distribution π and the transition matrix A (Quwaider and Biswas, equations 3 and 1).
/// Immutable, so subjects share one.
/// </summary>
internal sealed class MarkovChain
{
    private readonly double[] initial;
    private readonly double[] transitions;
    private readonly double[] transposed;

    /// <param name="initial">π, as weights of any scale.</param>
    /// <param name="transitions">A, row after row, from a state to the next. Each row is scaled to sum to one.</param>
    public MarkovChain(ReadOnlySpan<double> initial, ReadOnlySpan<double> transitions)
    {
        States = initial.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(transitions.Length, States * States);
        this.initial = Distribution.Rows(initial, States);
        this.transitions = Distribution.Rows(transitions, States);
        transposed = new double[transitions.Length];
        for (var from = 0; from < States; from++)
        {
            for (var to = 0; to < States; to++)
            {
                transposed[(to * States) + from] = this[from, to];
            }
        }
    }

    public int States { get; }

    public ReadOnlySpan<double> Initial => initial;

    public ReadOnlySpan<double> Transitions => transitions;

    public double this[int from, int to] => transitions[(from * States) + to];

    /// <summary>A chain whose π is the same for every state.</summary>
    public static MarkovChain StartingAnywhere(int states, ReadOnlySpan<double> transitions) =>
        new([.. Enumerable.Repeat(1.0, states)], transitions);

    /// <summary>A chain that starts anywhere, keeps its state with probability <paramref name="stay"/>, and else goes anywhere.</summary>
    public static MarkovChain Sticky(int states, double stay)
    {
        var transitions = new double[states * states];
        Array.Fill(transitions, (1 - stay) / (states - 1));
        for (var state = 0; state < states; state++)
        {
            transitions[(state * states) + state] = stay;
        }

        return StartingAnywhere(states, transitions);
    }

    /// <summary>The distribution one step later: Σᵢ belief(i) a(i, j).</summary>
    public void Predict(ReadOnlySpan<double> belief, Span<double> next) => WeighRows(belief, transitions, next);

    /// <summary>The backward step: Σⱼ a(i, j) evidence(j).</summary>
    public void Retrodict(ReadOnlySpan<double> evidence, Span<double> previous) => WeighRows(evidence, transposed, previous);

    /// <summary>The weighted sum of a matrix's rows: whole vectors of columns first, then the columns that are left.</summary>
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
