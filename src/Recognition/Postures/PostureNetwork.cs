using System.Numerics;
using System.Runtime.InteropServices;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>The hidden states of the default decoder, and the outputs of its networks.</summary>
internal enum State
{
    Standing,
    Sitting,
    Lying,
    Walking,
    StairsUp,
    StairsDown,
    Running,
}

internal enum NetworkKind
{
    Trunk,
    Thigh,

    /// <summary>For a node of which only the up direction is known.</summary>
    TrunkAnyHeading,
    ThighAnyHeading,

    /// <summary>Tells rest, walking and running on any limb, turned any way.</summary>
    Motion,
}

/// <summary>What a node's past says about its present tilt; zero for what is not known. Unit vectors in the body frame.</summary>
/// <param name="Upright">What the node reads on average while the person walks.</param>
/// <param name="OtherRest">What it read in the last upright rest that differed from the present.</param>
internal readonly record struct TiltContext(Vector3 Upright, Vector3 OtherRest, bool IsChest);

/// <summary>
/// Scores each <see cref="State"/> for one tick of one node. Two convolutions turn each tick into an embedding, and two dense
/// layers read six embeddings, of which the scored tick's is the third, with the direction of gravity and its context.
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

    public Layer[] Layers => layers;

    public static Layer[] NewLayers() =>
        [new(Patch * Channels, Filters), new(Span * Filters, Filters), new(HeadInputs, Hidden), new(Hidden, MatrixKernel.Lane)];

    /// <summary>Centres a body-frame sample on standing still.</summary>
    public static Vector4 Input(Vector4 sample) => (sample - new Vector4(0, 0, 1, 1)) * 2;

    /// <summary>The mean over the scored tick and its two neighbours, of a window that ends with the newest tick.</summary>
    public static Vector3 CentreOf(ReadOnlySpan<Vector3> tickMeans) => (tickMeans[1] + tickMeans[2] + tickMeans[3]).Unit();

    /// <summary>Writes the head's inputs that do not come from the convolutions.</summary>
    /// <param name="tickMeans">The mean of each of the window's ticks, in the body frame.</param>
    public static void Describe(ReadOnlySpan<Vector3> tickMeans, TiltContext context, Span<float> inputs)
    {
        const float differenceGain = 4;
        inputs.Clear();
        var centre = CentreOf(tickMeans);
        var vectors = MemoryMarshal.Cast<float, Vector3>(inputs);
        vectors[0] = centre * 2;
        vectors[1] = tickMeans[2];
        vectors[2] = (centre - (tickMeans[0] + tickMeans[1]).Unit()) * 2;
        vectors[3] = ((tickMeans[4] + tickMeans[5]).Unit() - centre) * 2;
        ReadOnlySpan<Vector3> references = [context.Upright, context.OtherRest];
        for (var i = 0; i < references.Length; i++)
        {
            if (references[i] != Vector3.Zero)
            {
                var difference = centre - references[i];
                vectors[4 + (2 * i)] = Vector3.Clamp(difference * differenceGain, new Vector3(-2), new Vector3(2));
                vectors[5 + (2 * i)] = new Vector3(1, Math.Min(2, difference.Length() * differenceGain), 0);
            }
        }

        inputs[^1] = context.IsChest ? 1 : 0;
    }

    /// <summary>Turns scores into probabilities, in place.</summary>
    public static void Softmax(Span<float> scores)
    {
        var (largest, sum) = (float.MinValue, 0f);
        foreach (var score in scores)
        {
            largest = Math.Max(largest, score);
        }

        foreach (ref var score in scores)
        {
            sum += score = MathF.Exp(score - largest);
        }

        foreach (ref var score in scores)
        {
            score /= sum;
        }
    }
}
