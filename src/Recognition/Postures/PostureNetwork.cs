using System.Numerics;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Scores each <see cref="State"/> for one tick of one node. Two convolutions turn each tick into an embedding, and two dense
/// layers read six embeddings, of which the scored tick's is the third, with the <see cref="TiltFeatures"/>.
/// </summary>
internal sealed class PostureNetwork(Layer[] layers)
{
    public const int States = 7;
    public const int Channels = 4;
    public const int Filters = 32;
    public const int Hidden = 64;

    /// <summary>
    /// The first convolution reads this many samples at every <see cref="Stride"/>th; the second, <see cref="Span"/> of its frames.
    /// </summary>
    public const int Patch = 15;
    public const int Stride = 5;
    public const int Span = 5;
    public const int FramesPerTick = SampleTrack.PerTick / Stride;

    public const int Ticks = 6;
    public const int LookAheadTicks = 3;
    public const int WindowSamples = (Ticks * SampleTrack.PerTick) + ((Span - 1) * Stride) + Patch - Stride;

    /// <summary>Embeddings are pooled in pairs: before, at and after the scored tick.</summary>
    public const int Groups = 3;
    public const int HeadInputs = (Groups + 1) * Filters;

    private const float InputGain = 2;

    public Layer FirstConvolution => layers[0];

    public Layer SecondConvolution => layers[1];

    public Layer HiddenLayer => layers[2];

    public Layer OutputLayer => layers[3];

    /// <summary>One g upwards, and its magnitude.</summary>
    private static Vector4 StandingStill => new(0, 0, 1, 1);

    public static Layer[] NewLayers() =>
        [new(Patch * Channels, Filters), new(Span * Filters, Filters), new(HeadInputs, Hidden), new(Hidden, MatrixKernel.Lane)];

    /// <summary>Centres a body-frame sample on standing still.</summary>
    public static Vector4 Input(Vector4 sample) => (sample - StandingStill) * InputGain;

    /// <summary>The mean over the scored tick and its two neighbours, of a window that ends with the newest tick.</summary>
    public static Vector3 CentreOf(ReadOnlySpan<Vector3> tickMeans) => (tickMeans[1] + tickMeans[2] + tickMeans[3]).Unit();

    /// <summary>Writes the head's inputs that do not come from the convolutions.</summary>
    /// <param name="tickMeans">The mean of each of the window's ticks, in the body frame.</param>
    public static void Describe(ReadOnlySpan<Vector3> tickMeans, TiltContext context, Span<float> inputs) =>
        new TiltFeatures(tickMeans, context).CopyTo(inputs);

    public static float ProbabilityOfRest(ReadOnlySpan<float> probabilities) =>
        probabilities[(int)State.Standing] + probabilities[(int)State.Sitting] + probabilities[(int)State.Lying];

    /// <summary>Turns scores into probabilities, in place.</summary>
    public static void Softmax(Span<float> scores)
    {
        var largest = float.MinValue;
        foreach (var score in scores)
        {
            largest = Math.Max(largest, score);
        }

        var sum = 0f;
        foreach (ref var score in scores)
        {
            score = MathF.Exp(score - largest);
            sum += score;
        }

        foreach (ref var score in scores)
        {
            score /= sum;
        }
    }
}
