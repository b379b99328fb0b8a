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
        var column = 0;
        foreach (ref var vector in vectors)
        {
            vector = bias[column];
            column++;
            if (column == bias.Length)
            {
                column = 0;
            }
        }

        MatrixKernel.MultiplyAdd(input, rowStride: stride, depthStride: 1, Weights, output, outputs);
        if (rectify)
        {
            foreach (ref var vector in vectors)
            {
                vector = Vector.MaxNative(vector, Vector<float>.Zero);
            }
        }
    }
}
