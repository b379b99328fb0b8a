using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Signals;
using static BsnCloud.Recognition.Postures.PostureNetwork;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Runs a <see cref="PostureNetwork"/> along a node's signal, convolving each tick once. It is only a cache of the node's
/// history, so it is in no checkpoint.
/// </summary>
internal sealed class NetworkWindow
{
    private const int KeptFrames = Span - 1;

    private readonly float[] frames = new float[(KeptFrames + FramesPerTick) * Filters];
    private readonly float[] embeddings = new float[Ticks * Filters];
    private readonly Vector3[] tickMeans = new Vector3[Ticks];
    private PostureNetwork? network;
    private Orientation orientation;
    private long tickMs;

    /// <summary>The direction that the scored tick reads, in the frame given to <see cref="Advance"/>.</summary>
    public Vector3 Gravity => CentreOf(tickMeans);

    public ReadOnlySpan<Vector3> TickMeans => tickMeans;

    public void Advance(PostureNetwork model, SampleTrack track, Orientation toBody, long startMs)
    {
        var follows = model == network && toBody == orientation && startMs == tickMs + BodySignal.TickMs && track.Age > 1;
        (network, orientation, tickMs) = (model, toBody, startMs);
        var samples = track.Samples;
        if (!follows)
        {
            Convolve(samples[..^(Ticks * SampleTrack.PerTick)], frames.AsSpan(^(KeptFrames * Filters)));
        }

        for (var back = follows ? 0 : Ticks - 1; back >= 0; back--)
        {
            Embed(samples[..^(back * SampleTrack.PerTick)]);
        }
    }

    /// <summary>Writes P(state) for the tick <see cref="LookAheadTicks"/> before the newest.</summary>
    [SkipLocalsInit]
    public void Score(TiltContext context, Span<float> probabilities)
    {
        Span<float> inputs = stackalloc float[HeadInputs];
        for (var group = 0; group < Groups; group++)
        {
            var pair = embeddings.AsSpan(2 * group * Filters, 2 * Filters);
            TensorPrimitives.Add(pair[..Filters], pair[Filters..], inputs.Slice(group * Filters, Filters));
        }

        Describe(tickMeans, context, inputs[(Groups * Filters)..]);
        Span<float> hidden = stackalloc float[Hidden];
        Span<float> scores = stackalloc float[MatrixKernel.Lane];
        network!.Layers[2].Apply(inputs, 0, hidden);
        network.Layers[3].Apply(hidden, 0, scores, rectify: false);
        scores[..States].CopyTo(probabilities);
        Softmax(probabilities);
    }

    [SkipLocalsInit]
    private void Embed(ReadOnlySpan<Vector4> samples)
    {
        frames.AsSpan(FramesPerTick * Filters).CopyTo(frames);
        Convolve(samples, frames.AsSpan(KeptFrames * Filters));
        Span<float> second = stackalloc float[FramesPerTick * Filters];
        network!.Layers[1].Apply(frames, Filters, second);

        embeddings.AsSpan(Filters).CopyTo(embeddings);
        var embedding = MemoryMarshal.Cast<float, Vector<float>>(embeddings.AsSpan(^Filters));
        var rows = MemoryMarshal.Cast<float, Vector<float>>(second);
        for (var column = 0; column < embedding.Length; column++)
        {
            var sum = Vector<float>.Zero;
            for (var at = column; at < rows.Length; at += embedding.Length)
            {
                sum += rows[at];
            }

            embedding[column] = sum * (0.5f / FramesPerTick);
        }

        tickMeans.AsSpan(1).CopyTo(tickMeans);
        tickMeans[^1] = orientation.ToBody(SampleTrack.MeanOf(samples[^SampleTrack.PerTick..]));
    }

    /// <summary>Computes the first convolution's frames that end with the samples.</summary>
    [SkipLocalsInit]
    private void Convolve(ReadOnlySpan<Vector4> samples, Span<float> output)
    {
        Span<Vector4> inputs = stackalloc Vector4[(output.Length / Filters * Stride) + Patch - Stride];
        var source = samples[^inputs.Length..];
        var matrix = orientation.Matrix;
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i] = Input(Vector4.Transform(source[i], matrix));
        }

        network!.Layers[0].Apply(MemoryMarshal.Cast<Vector4, float>(inputs), Stride * Channels, output);
    }
}
