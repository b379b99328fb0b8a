using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Postures;
using BsnCloud.Training.Learning;
using static BsnCloud.Recognition.Postures.PostureNetwork;

namespace BsnCloud.Training.Postures;

/// <summary>Backpropagation through a <see cref="PostureNetwork"/>.</summary>
internal sealed class PostureTraining(Layer[] layers, PostureExamples examples, Random random)
{
    private const int Batch = 60;
    private const int SecondFrames = Ticks * FramesPerTick;
    private const int FirstFrames = SecondFrames + Span - 1;
    private const int GroupFrames = SecondFrames / Groups;
    private const float PeakRate = 0.004f;
    private const float Decay = 0.05f;
    private const float Dropout = 0.1f;

    /// <summary>More than there are kinds of network, so that no two of any runs share a seed.</summary>
    private const int SeedsARun = 100;

    private readonly LearningLayer first = new(layers[0], random);
    private readonly LearningLayer second = new(layers[1], random);
    private readonly Classifier head = new(layers[2..], States, Batch, random);
    private readonly float[][] signals = Buffers(WindowSamples * Channels);
    private readonly float[][] firstOutputs = Buffers(FirstFrames * Filters);
    private readonly float[][] secondOutputs = Buffers(SecondFrames * Filters);

    /// <summary>Each filter's weight in the mean over a group of frames: zero when it is dropped, and more for the others.</summary>
    private readonly float[][] kept = Buffers(Filters);
    private readonly float[] secondGradient = new float[SecondFrames * Filters];
    private readonly float[] patchGradient = new float[SecondFrames * Span * Filters];
    private readonly float[] firstGradient = new float[FirstFrames * Filters];

    /// <summary>Null when the trials hold nothing for this network.</summary>
    public static Layer[]? Train(NetworkKind kind, IEnumerable<Trial> trials, int seed)
    {
        var pools = PosturePools.Of(trials, site => LearnsFrom(kind, site));
        if (pools.Count == 0)
        {
            return null;
        }

        var layers = NewLayers();
        var random = new Random((seed * SeedsARun) + (int)kind);
        var training = new PostureTraining(layers, new PostureExamples(kind, pools, random), random);
        var steps = StepsOf(kind);
        for (var step = 0; step < steps; step++)
        {
            training.Learn(LearningLayer.Rate(PeakRate, (float)step / steps));
        }

        return layers;
    }

    private static bool LearnsFrom(NetworkKind kind, Site site) => kind switch
    {
        NetworkKind.Motion => true,
        NetworkKind.Trunk or NetworkKind.TrunkAnyHeading => site.IsTrunk(),
        _ => site == Site.Thigh,
    };

    private static int StepsOf(NetworkKind kind) => kind switch
    {
        NetworkKind.Trunk => 36_000,
        NetworkKind.Thigh => 8_000,
        NetworkKind.Motion => 3_000,
        _ => 6_000,
    };

    private static float[][] Buffers(int length) => [.. Enumerable.Range(0, Batch).Select(_ => new float[length])];

    private void Learn(float rate)
    {
        for (var row = 0; row < Batch; row++)
        {
            Forward(row, head.Inputs.AsSpan(row * HeadInputs, HeadInputs));
        }

        head.Learn(rate, Decay);
        for (var row = 0; row < Batch; row++)
        {
            Backward(row, head.InputGradients.AsSpan(row * HeadInputs, HeadInputs));
        }

        first.Step(rate, Decay);
        second.Step(rate, Decay);
    }

    private void Forward(int row, Span<float> inputs)
    {
        inputs.Clear();
        var signal = MemoryMarshal.Cast<float, Vector4>(signals[row].AsSpan());
        head.Targets[row] = (int)examples.Next(signal, description: inputs[(Groups * Filters)..]);
        first.Layer.Apply(signals[row], Stride * Channels, firstOutputs[row]);
        second.Layer.Apply(firstOutputs[row], Filters, secondOutputs[row]);
        foreach (ref var weight in kept[row].AsSpan())
        {
            weight = random.Chance(Dropout) ? 0 : 1 / ((1 - Dropout) * GroupFrames);
        }

        for (var frame = 0; frame < SecondFrames; frame++)
        {
            var pooled = inputs.Slice(frame / GroupFrames * Filters, Filters);
            TensorPrimitives.MultiplyAdd(secondOutputs[row].AsSpan(frame * Filters, Filters), kept[row], pooled, pooled);
        }
    }

    private void Backward(int row, ReadOnlySpan<float> gradient)
    {
        for (var frame = 0; frame < SecondFrames; frame++)
        {
            var pooled = gradient.Slice(frame / GroupFrames * Filters, Filters);
            TensorPrimitives.Multiply(pooled, kept[row], secondGradient.AsSpan(frame * Filters, Filters));
        }

        LearningLayer.Mask(secondGradient, secondOutputs[row]);
        second.Accumulate(firstOutputs[row], Filters, secondGradient);
        second.Backward(secondGradient, patchGradient);
        Array.Clear(firstGradient);
        for (var frame = 0; frame < SecondFrames; frame++)
        {
            var covered = firstGradient.AsSpan(frame * Filters, Span * Filters);
            TensorPrimitives.Add(covered, patchGradient.AsSpan(frame * Span * Filters, Span * Filters), covered);
        }

        LearningLayer.Mask(firstGradient, firstOutputs[row]);
        first.Accumulate(signals[row], Stride * Channels, firstGradient);
    }
}
