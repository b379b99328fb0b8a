using System.Numerics;
using BsnCloud.Recognition.Methods.Wavelets;

namespace BsnCloud.Recognition.Tests.Methods.Wavelets;

public sealed class WaveletTests
{
    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(2.3, 1)]
    [InlineData(3.9, 2)]
    [InlineData(5.4, 3)]
    [InlineData(7.8, 4)]
    [InlineData(11, 5)]
    public void A_tone_lands_in_its_wavelet_band_with_all_its_energy(double hertz, int band)
    {
        Vector2[] cycle =
            [.. Enumerable.Range(0, WaveletBands.CycleSamples).Select(i => new Vector2(0, (float)Math.Sin(2 * Math.PI * hertz * i / 25)))];
        var features = new float[2 * WaveletBands.Bands];

        WaveletBands.Describe(cycle, features);

        Assert.Equal((2 * band) + 1, Array.IndexOf(features, features.Max()));
        Assert.Equal(cycle.Average(sample => sample.LengthSquared()), features.Sum(rms => rms * rms), 3);
    }

    [Fact]
    public void Nearest_neighbours_follow_a_class_that_its_mean_does_not()
    {
        WaveletExample[] cycles = [new("a", [0]), new("a", [10]), new("b", [7])];

        Assert.Equal(
            ("b", "a"), (WaveletModel.Train(cycles, null).Classify([9]).Posture, WaveletModel.Train(cycles, 1).Classify([9]).Posture));
    }
}
