using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BsnCloud.Recognition.Networks;

namespace BsnCloud.Training.Learning;

/// <summary>A layer with its gradients and the state of AdamW.</summary>
internal sealed class LearningLayer
{
    /// <summary>Adam's β1, β2 and ε.</summary>
    private const float Momentum = 0.9f;
    private const float Memory = 0.995f;
    private const float Epsilon = 1e-7f;

    /// <summary>The rate starts at this share of its peak, and gets there in about a thirtieth of the steps.</summary>
    private const float WarmUpStart = 0.02f;
    private const float WarmUpSlope = 30;

    private readonly Parameters weights;
    private readonly Parameters bias;
    private readonly float[] transposed;
    private int steps;

    public LearningLayer(Layer layer, Random random)
    {
        Layer = layer;
        weights = new Parameters(layer.Weights);
        bias = new Parameters(layer.Bias);
        transposed = new float[layer.Weights.Length];
        foreach (ref var weight in layer.Weights.AsSpan())
        {
            weight = random.Normal() * MathF.Sqrt(1f / layer.Inputs);
        }

        Transpose();
    }

    public Layer Layer { get; }

    /// <summary>A short warm-up, then a cosine down to nothing.</summary>
    public static float Rate(float peak, float progress)
    {
        var warmUp = Math.Min(1, WarmUpStart + (progress * WarmUpSlope));
        return peak * warmUp * (1 + MathF.Cos(MathF.PI * progress)) / 2;
    }

    /// <summary>Takes a gradient back through the rectifier that gave <paramref name="outputs"/>.</summary>
    public static void Mask(Span<float> gradient, ReadOnlySpan<float> outputs)
    {
        var gradients = MemoryMarshal.Cast<float, Vector<float>>(gradient);
        var values = MemoryMarshal.Cast<float, Vector<float>>(outputs);
        for (var i = 0; i < gradients.Length; i++)
        {
            gradients[i] &= Vector.As<int, float>(Vector.GreaterThan(values[i], Vector<float>.Zero));
        }
    }

    /// <summary>Adds to the parameters' gradients, for the rows that <see cref="Layer.Apply"/> made of <paramref name="input"/>.</summary>
    public void Accumulate(ReadOnlySpan<float> input, int stride, ReadOnlySpan<float> outputGradient)
    {
        MatrixKernel.MultiplyAdd(input, 1, stride, outputGradient, weights.Gradient, Layer.Outputs);
        MatrixKernel.MultiplyAdd([1], 0, 0, outputGradient, bias.Gradient, Layer.Outputs);
    }

    /// <summary>Writes the gradient of each row's inputs, one row after the other.</summary>
    public void Backward(ReadOnlySpan<float> outputGradient, Span<float> inputGradient)
    {
        inputGradient.Clear();
        MatrixKernel.MultiplyAdd(outputGradient, Layer.Outputs, 1, transposed, inputGradient, Layer.Inputs);
    }

    public void Step(float rate, float decay)
    {
        steps++;

        // Adam's correction for averages that started at zero.
        var corrected = rate * MathF.Sqrt(1 - MathF.Pow(Memory, steps)) / (1 - MathF.Pow(Momentum, steps));
        TensorPrimitives.Multiply(Layer.Weights, 1 - (rate * decay), Layer.Weights);
        weights.Step(corrected);
        bias.Step(corrected);
        Transpose();
    }

    private void Transpose()
    {
        var source = Layer.Weights;
        var inputs = Layer.Inputs;
        var outputs = Layer.Outputs;
        for (var input = 0; input < inputs; input++)
        {
            for (var output = 0; output < outputs; output++)
            {
                transposed[(output * inputs) + input] = source[(input * outputs) + output];
            }
        }
    }

    private sealed class Parameters(float[] values)
    {
        private readonly float[] means = new float[values.Length];
        private readonly float[] squares = new float[values.Length];

        public float[] Gradient { get; } = new float[values.Length];

        public void Step(float rate)
        {
            // Added to the gradient, it keeps the averages of a dead unit from decaying into slow denormal numbers.
            var tiny = new Vector<float>(1e-15f);
            for (var i = 0; i < values.Length; i += Vector<float>.Count)
            {
                var gradient = new Vector<float>(Gradient, i) + tiny;
                var mean = (new Vector<float>(means, i) * Momentum) + (gradient * (1 - Momentum));
                var square = (new Vector<float>(squares, i) * Memory) + (gradient * gradient * (1 - Memory));
                mean.CopyTo(means, i);
                square.CopyTo(squares, i);
                var change = mean * rate / (Vector.SquareRoot(square) + new Vector<float>(Epsilon));
                var value = new Vector<float>(values, i) - change;
                value.CopyTo(values, i);
            }

            Array.Clear(Gradient);
        }
    }
}
