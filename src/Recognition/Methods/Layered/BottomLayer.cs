using System.Numerics;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>The hidden states of one node in He, Hu and Tan. Their X axis is the body's z, and their Y the body's x.</summary>
internal enum NodeState : byte
{
    Intense,
    Medium,
    Delicate,
    XToEarth,
    XToSky,
    YToEarth,
    YToSky,
    Level,
}

/// <summary>
/// The observations of the bottom HMM: thresholds on a window's variance, on its maximum minus its minimum, and on its means.
/// </summary>
internal static class BottomLayer
{
    public const int States = 8;
    public const int Streams = 3;

    /// <summary>16 samples at 25 Hz, counted at 50 Hz.</summary>
    public const int WindowSamples = 32;

    private const int ForwardWindows = 3;

    public static MarkovChain Chain { get; } = MarkovChain.Sticky(States, 0.9);

    public static Viterbi Viterbi { get; } = new(Chain);

    private static ReadOnlySpan<float> Deviations => [0.02f, 0.05f, 0.1f, 0.2f, 0.35f, 0.55f, 0.8f, 1.1f];

    private static ReadOnlySpan<float> Ranges => [0.05f, 0.15f, 0.4f, 0.8f, 1.4f, 2.2f];

    private static ReadOnlySpan<float> Verticals => [-0.7f, -0.2f, 0.35f, 0.65f];

    private static ReadOnlySpan<float> Forwards => [-0.6f, 0.6f];

    public static void Observe(ReadOnlySpan<Vector4> window, Orientation orientation, Span<byte> symbols)
    {
        var (least, most, sum, squares) = (new Vector3(float.MaxValue), new Vector3(float.MinValue), Vector3.Zero, Vector3.Zero);
        for (var i = 0; i < window.Length; i += 2)
        {
            var sample = orientation.ToBody((window[i] + window[i + 1]).AsVector3() / 2);
            (least, most, sum, squares) = (Vector3.Min(least, sample), Vector3.Max(most, sample), sum + sample,
                squares + (sample * sample));
        }

        var (mean, range) = (sum * 2 / window.Length, most - least);
        var variance = Vector3.Sum((squares * 2 / window.Length) - (mean * mean));
        symbols[0] = DiscreteEmissions.WindowOf(MathF.Sqrt(Math.Max(0, variance)), Deviations);
        symbols[1] = DiscreteEmissions.WindowOf(Math.Max(range.X, Math.Max(range.Y, range.Z)), Ranges);
        symbols[2] = !orientation.HasUp ? DiscreteEmissions.Absent
            : (byte)((DiscreteEmissions.WindowOf(mean.Z, Verticals) * ForwardWindows) + DiscreteEmissions.WindowOf(mean.X, Forwards));
    }

    /// <summary>B as the states' names suggest it, from which training starts.</summary>
    public static double[][] Untrained()
    {
        const double floor = 0.01;
        static double[] Table(int symbols, Func<NodeState, int, bool> fits) =>
            [.. Enum.GetValues<NodeState>()
                .SelectMany(state => Enumerable.Range(0, symbols).Select(symbol => fits(state, symbol) ? 1 : floor))];
        static NodeState MotionOf(int symbol, int delicate, int medium, int intense) =>
            symbol >= intense ? NodeState.Intense : symbol >= medium ? NodeState.Medium : symbol >= delicate ? NodeState.Delicate
                : NodeState.XToEarth;
        static NodeState StableOf(int symbol) => (symbol / ForwardWindows, symbol % ForwardWindows) switch
        {
            (4, _) => NodeState.XToSky,
            (0, _) => NodeState.XToEarth,
            (_, 0) => NodeState.YToEarth,
            (_, 2) => NodeState.YToSky,
            _ => NodeState.Level,
        };
        static NodeState Motion(NodeState state) => state > NodeState.Delicate ? NodeState.XToEarth : state;
        return
        [
            Table(Deviations.Length + 1, (state, symbol) => Motion(state) == MotionOf(symbol, 2, 4, 7)),
            Table(Ranges.Length + 1, (state, symbol) => Motion(state) == MotionOf(symbol, 2, 3, 6)),
            Table((Verticals.Length + 1) * ForwardWindows, (state, symbol) => state <= NodeState.Delicate || state == StableOf(symbol)),
        ];
    }
}
