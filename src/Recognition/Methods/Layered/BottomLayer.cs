using System.Numerics;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>The bottom HMM, from a node's <see cref="WindowFeatures"/> to its <see cref="NodeState"/>. Each feature is a stream.</summary>
internal static class BottomLayer
{
    public const int States = 8;
    public const int Streams = 3;

    /// <summary>16 samples at 25 Hz, counted at 50 Hz.</summary>
    public const int WindowSamples = 32;

    private const double StayProbability = 0.9;

    // The third stream's symbol is a pair: which of these the mean reads upwards, and which forwards.
    private const int VerticalWindows = 5;
    private const int ForwardWindows = 3;

    /// <summary>Before training, a symbol that does not fit a state's name weighs this much against one that does.</summary>
    private const double MisfitWeight = 0.01;

    public static Viterbi Viterbi { get; } = new(MarkovChain.Sticky(States, StayProbability));

    // The boundaries between each stream's symbols, in g. The paper does not print its own.
    private static ReadOnlySpan<float> Deviations => [0.02f, 0.05f, 0.1f, 0.2f, 0.35f, 0.55f, 0.8f, 1.1f];

    private static ReadOnlySpan<float> Ranges => [0.05f, 0.15f, 0.4f, 0.8f, 1.4f, 2.2f];

    private static ReadOnlySpan<float> Verticals => [-0.7f, -0.2f, 0.35f, 0.65f];

    private static ReadOnlySpan<float> Forwards => [-0.6f, 0.6f];

    public static void Observe(ReadOnlySpan<Vector4> window, Orientation orientation, Span<byte> symbols)
    {
        var features = WindowFeatures.Of(window, orientation);
        symbols[0] = DiscreteEmissions.WindowOf(features.Deviation, Deviations);
        symbols[1] = DiscreteEmissions.WindowOf(features.Range, Ranges);
        symbols[2] = orientation.HasUp ? TiltSymbolOf(features.Mean) : DiscreteEmissions.Absent;
    }

    /// <summary>B as the states' names suggest it, from which training starts.</summary>
    public static double[][] Untrained() =>
    [
        Table(Deviations.Length + 1, (state, symbol) => FitsMotion(state, symbol, delicateFrom: 2, mediumFrom: 4, intenseFrom: 7)),
        Table(Ranges.Length + 1, (state, symbol) => FitsMotion(state, symbol, delicateFrom: 2, mediumFrom: 3, intenseFrom: 6)),
        Table(VerticalWindows * ForwardWindows, FitsTilt),
    ];

    private static byte TiltSymbolOf(Vector3 mean)
    {
        var vertical = DiscreteEmissions.WindowOf(mean.Z, Verticals);
        var forward = DiscreteEmissions.WindowOf(mean.X, Forwards);
        return (byte)((vertical * ForwardWindows) + forward);
    }

    private static double[] Table(int symbols, Func<NodeState, int, bool> fits)
    {
        var table = new double[States * symbols];
        for (var state = 0; state < States; state++)
        {
            for (var symbol = 0; symbol < symbols; symbol++)
            {
                table[(state * symbols) + symbol] = fits((NodeState)state, symbol) ? 1 : MisfitWeight;
            }
        }

        return table;
    }

    private static bool FitsMotion(NodeState state, int symbol, int delicateFrom, int mediumFrom, int intenseFrom) => state switch
    {
        NodeState.Intense => symbol >= intenseFrom,
        NodeState.Medium => symbol >= mediumFrom && symbol < intenseFrom,
        NodeState.Delicate => symbol >= delicateFrom && symbol < mediumFrom,
        _ => symbol < delicateFrom,
    };

    private static bool FitsTilt(NodeState state, int symbol)
    {
        var isMotion = state is NodeState.Intense or NodeState.Medium or NodeState.Delicate;
        return isMotion || state == StableStateOf(vertical: symbol / ForwardWindows, forward: symbol % ForwardWindows);
    }

    private static NodeState StableStateOf(int vertical, int forward) => (vertical, forward) switch
    {
        (VerticalWindows - 1, _) => NodeState.XToSky,
        (0, _) => NodeState.XToEarth,
        (_, 0) => NodeState.YToEarth,
        (_, ForwardWindows - 1) => NodeState.YToSky,
        _ => NodeState.Level,
    };
}
