using BsnCloud.Recognition.Networks;

namespace BsnCloud.Recognition.Falls;

/// <summary>A few small networks of three layers each, trained apart, whose log-odds of a fall are averaged.</summary>
internal sealed class FallNetwork(Layer[] layers)
{
    private const int Depth = 3;
    private const int Hidden = 64;
    private const int NoFallOutput = 0;
    private const int FallOutput = 1;

    public static Layer[] NewMember() =>
        [new(ImpactWindow.Features, Hidden), new(Hidden, MatrixKernel.Lane), new(MatrixKernel.Lane, MatrixKernel.Lane)];

    public float LogOdds(ReadOnlySpan<float> features)
    {
        Span<float> first = stackalloc float[Hidden];
        Span<float> second = stackalloc float[MatrixKernel.Lane];
        Span<float> scores = stackalloc float[MatrixKernel.Lane];
        var sum = 0f;
        for (var member = 0; member < layers.Length; member += Depth)
        {
            layers[member].Apply(features, stride: 0, first);
            layers[member + 1].Apply(first, stride: 0, second);
            layers[member + 2].Apply(second, stride: 0, scores, rectify: false);
            sum += scores[FallOutput] - scores[NoFallOutput];
        }

        return sum * Depth / layers.Length;
    }
}
