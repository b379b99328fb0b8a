using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Postures;

namespace BsnCloud.Training.Learning;

/// <summary>Dense layers that learn from one batch at a time. A target is a set of classes, as bits: any of them is right.</summary>
internal sealed class Classifier
{
    private const float Smoothing = 0.004f;

    private readonly int classes;
    private readonly LearningLayer[] layers;
    private readonly float[][] values;
    private readonly float[][] gradients;

    public Classifier(IEnumerable<Layer> layers, int classes, int batch, Random random)
    {
        (this.classes, this.layers, Targets) = (classes, [.. layers.Select(layer => new LearningLayer(layer, random))], new int[batch]);
        var widths = this.layers.Select(layer => layer.Layer.Inputs).Append(MatrixKernel.Lane).ToList();
        (values, gradients) = ([.. widths.Select(width => new float[batch * width])],
            [.. widths.Select(width => new float[batch * width])]);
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
            CrossEntropy(
                values[^1].AsSpan(row * MatrixKernel.Lane, classes), Targets[row], gradients[^1].AsSpan(row * MatrixKernel.Lane, classes));
        }

        for (var i = layers.Length - 1; i >= 0; i--)
        {
            layers[i].Accumulate(values[i], layers[i].Layer.Inputs, gradients[i + 1]);
            layers[i].Backward(gradients[i + 1], gradients[i]);
            layers[i].Step(rate, decay);
            LearningLayer.Mask(i > 0 ? gradients[i] : [], values[i]);
        }
    }

    private void CrossEntropy(Span<float> scores, int target, Span<float> gradient)
    {
        PostureNetwork.Softmax(scores);
        var right = 0f;
        for (var i = 0; i < classes; i++)
        {
            right += ((target >> i) & 1) * (scores[i] + 1e-9f);
        }

        for (var i = 0; i < classes; i++)
        {
            gradient[i] = scores[i] - ((1 - Smoothing) * ((target >> i) & 1) * (scores[i] + 1e-9f) / right) - (Smoothing / classes);
        }
    }
}
