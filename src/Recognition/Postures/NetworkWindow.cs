using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BsnCloud.Domain.Time;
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
    /// <summary>The first convolution's frames from before a tick that the second one reads.</summary>
    private const int KeptFrames = Span - 1;

    /// <summary>Makes the sum of a pair of embeddings the mean over both ticks' frames.</summary>
    private const float FrameWeight = 0.5f / FramesPerTick;

    private readonly float[] frames = new float[(KeptFrames + FramesPerTick) * Filters];
    private readonly float[] embeddings = new float[Ticks * Filters];
    private readonly Vector3[] tickMeans = new Vector3[Ticks];
    private PostureNetwork? network;
    private Orientation orientation;
    private MeasuredTime newestTick;

    /// <summary>The direction that the scored tick reads, in the frame given to <see cref="Advance"/>.</summary>
    public Vector3 Gravity => CentreOf(tickMeans);

    public ReadOnlySpan<Vector3> TickMeans => tickMeans;

    private PostureNetwork Network => network ?? throw new InvalidOperationException("Advance first.");

    public void Advance(PostureNetwork model, SampleTrack track, Orientation toBody, MeasuredTime tickStart)
    {
        var readsTheSameWay = model == network && toBody == orientation;
        var isNextTick = tickStart == newestTick.PlusMs(BodySignal.TickMs) && track.Age > 1;
        network = model;
        orientation = toBody;
        newestTick = tickStart;
        if (readsTheSameWay && isNextTick)
        {
            AppendTick(track.Samples);
        }
        else
        {
            Refill(track.Samples);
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
        Network.HiddenLayer.Apply(inputs, stride: 0, hidden);
        Network.OutputLayer.Apply(hidden, stride: 0, scores, rectify: false);
        scores[..States].CopyTo(probabilities);
        Softmax(probabilities);
    }

    /// <summary>Pools a tick's frames into one value a filter.</summary>
    private static void Pool(ReadOnlySpan<float> tickFrames, Span<float> embedding)
    {
        var rows = MemoryMarshal.Cast<float, Vector<float>>(tickFrames);
        var pooled = MemoryMarshal.Cast<float, Vector<float>>(embedding);
        for (var column = 0; column < pooled.Length; column++)
        {
            var sum = Vector<float>.Zero;
            for (var at = column; at < rows.Length; at += pooled.Length)
            {
                sum += rows[at];
            }

            pooled[column] = sum * FrameWeight;
        }
    }

    private void Refill(ReadOnlySpan<Vector4> samples)
    {
        var beforeWindow = samples[..^(Ticks * SampleTrack.PerTick)];
        Convolve(beforeWindow, frames.AsSpan(^(KeptFrames * Filters)));
        for (var newerTicks = Ticks - 1; newerTicks >= 0; newerTicks--)
        {
            AppendTick(samples[..^(newerTicks * SampleTrack.PerTick)]);
        }
    }

    /// <summary>Slides the window on by the tick that the samples end with.</summary>
    [SkipLocalsInit]
    private void AppendTick(ReadOnlySpan<Vector4> samples)
    {
        frames.AsSpan(FramesPerTick * Filters).CopyTo(frames);
        Convolve(samples, frames.AsSpan(KeptFrames * Filters));
        Span<float> secondFrames = stackalloc float[FramesPerTick * Filters];
        Network.SecondConvolution.Apply(frames, stride: Filters, secondFrames);

        embeddings.AsSpan(Filters).CopyTo(embeddings);
        Pool(secondFrames, embeddings.AsSpan(^Filters));

        tickMeans.AsSpan(1).CopyTo(tickMeans);
        tickMeans[^1] = orientation.ToBody(SampleTrack.MeanOf(samples[^SampleTrack.PerTick..]));
    }

    /// <summary>Computes the first convolution's frames that end with the samples.</summary>
    [SkipLocalsInit]
    private void Convolve(ReadOnlySpan<Vector4> samples, Span<float> output)
    {
        var frameCount = output.Length / Filters;
        Span<Vector4> inputs = stackalloc Vector4[((frameCount - 1) * Stride) + Patch];
        var source = samples[^inputs.Length..];
        var matrix = orientation.Matrix;
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i] = Input(Vector4.Transform(source[i], matrix));
        }

        Network.FirstConvolution.Apply(MemoryMarshal.Cast<Vector4, float>(inputs), stride: Stride * Channels, output);
    }
}
