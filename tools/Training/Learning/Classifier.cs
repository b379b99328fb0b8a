using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Postures;

namespace BsnCloud.Training.Learning;

/// <summary>Dense layers that learn from one batch at a time. A target is a set of classes, as bits: any of them is right.</summary>
internal sealed class Classifier
{
    /// <summary>The share of each target that is spread over all classes, so that no score grows without end.</summary>
    private const float Smoothing = 0.004f;

    /// <summary>Keeps the probability of the right classes, which is a divisor, above zero.</summary>
    private const float LeastProbability = 1e-9f;

    private readonly int classes;
    private readonly LearningLayer[] layers;

    /// <summary>For the whole batch: the inputs of each layer, and then the scores.</summary>
    private readonly float[][] values;
    private readonly float[][] gradients;

    public Classifier(IEnumerable<Layer> layers, int classes, int batch, Random random)
    {
        this.classes = classes;
        this.layers = [.. layers.Select(layer => new LearningLayer(layer, random))];
        int[] widths = [.. this.layers.Select(layer => layer.Layer.Inputs), MatrixKernel.Lane];
        values = Array.ConvertAll(widths, width => new float[batch * width]);
        gradients = Array.ConvertAll(widths, width => new float[batch * width]);
        Targets = new int[batch];
    }

    public float[] Inputs => values[0];

    public int[] Targets { get; }

    /// <summary>Of the last <see cref="Learn"/>.</summary>
    public float[] InputGradients => gradients[0];

    public void Learn(float rate, float decay)
    {
        for (var i = 0; i < layers.Length; i++)
        {
            layers[i].Layer.Apply(values[i], layers[i].Layer.Inputs, values[i + 1], rectify: i < layers.Length - 1);
        }

        for (var row = 0; row < Targets.Length; row++)
        {
            var first = row * MatrixKernel.Lane;
            CrossEntropy(values[^1].AsSpan(first, classes), Targets[row], gradients[^1].AsSpan(first, classes));
        }

        for (var i = layers.Length - 1; i >= 0; i--)
        {
            layers[i].Accumulate(values[i], layers[i].Layer.Inputs, gradients[i + 1]);
            layers[i].Backward(gradients[i + 1], gradients[i]);
            layers[i].Step(rate, decay);
            if (i > 0)
            {
                LearningLayer.Mask(gradients[i], values[i]);
            }
        }
    }

    private static bool IsRight(int target, int index) => (target & (1 << index)) != 0;

    /// <summary>The right classes share the target in proportion to the probabilities that they have already.</summary>
    private void CrossEntropy(Span<float> scores, int target, Span<float> gradient)
    {
        PostureNetwork.Softmax(scores);
        var rightProbability = 0f;
        for (var i = 0; i < classes; i++)
        {
            if (IsRight(target, i))
            {
                rightProbability += scores[i] + LeastProbability;
            }
        }

        for (var i = 0; i < classes; i++)
        {
            var wanted = IsRight(target, i) ? (1 - Smoothing) * (scores[i] + LeastProbability) / rightProbability : 0;
            gradient[i] = scores[i] - wanted - (Smoothing / classes);
        }
    }
}
