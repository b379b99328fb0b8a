using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BsnCloud.Recognition.Networks;

/// <summary>A dense layer. Slid along a signal whose channels are interleaved, it is a convolution.</summary>
internal sealed class Layer(int inputs, int outputs)
{
    public int Inputs => inputs;

    public int Outputs => outputs;

    /// <summary>A row for each input.</summary>
    public float[] Weights { get; } = new float[inputs * outputs];

    public float[] Bias { get; } = new float[outputs];

    /// <summary>
    /// Fills each row of <paramref name="output"/> from the inputs that start <paramref name="stride"/> after the last row's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> input, int stride, Span<float> output, bool rectify = true)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(output);
        var bias = MemoryMarshal.Cast<float, Vector<float>>(Bias);
        for (int i = 0, column = 0; i < vectors.Length; i++, column = column + 1 == bias.Length ? 0 : column + 1)
        {
            vectors[i] = bias[column];
        }

        MatrixKernel.MultiplyAdd(input, stride, 1, Weights, output, outputs);
        for (var i = 0; rectify && i < vectors.Length; i++)
        {
            vectors[i] = Vector.MaxNative(vectors[i], Vector<float>.Zero);
        }
    }
}
