using System.Numerics;

namespace BsnCloud.Recognition.Methods.Wavelets;

/// <summary>
/// The six bands of Song and Wang. They reach them from 100 Hz in five levels; at 25 Hz the same bands lie three levels down.
/// The lowest holds gravity, which tells sitting from standing; the others hold the harmonics that tell gaits apart.
/// </summary>
internal static class WaveletBands
{
    public const int Bands = 6;

    /// <summary>A value for each band on each of two axes.</summary>
    public const int Features = 2 * Bands;

    /// <summary>10.24 s, as the paper's 1,000 samples are about 10 s.</summary>
    public const int CycleSamples = 256;

    private const int Half = CycleSamples / 2;
    private const int Quarter = CycleSamples / 4;

    /// <summary>Where the splits leave each band. A detail's spectrum is mirrored, so its own halves lie the other way round.</summary>
    private static readonly Range[] Places =
    [
        0..32, // 0 to 1.56 Hz
        32..64, // 1.56 to 3.12 Hz
        96..128, // 3.12 to 4.68 Hz
        64..96, // 4.68 to 6.25 Hz
        192..256, // 6.25 to 9.38 Hz
        128..192, // 9.38 to 12.5 Hz
    ];

    /// <summary>g(n) of equation 1: h backwards, with every other sign turned.</summary>
    private static readonly float[] HighPass = [.. Enumerable.Reverse(LowPass.ToArray()).Select((h, n) => n % 2 == 0 ? h : -h)];

    /// <summary>h(n) of equation 2, for Daubechies' wavelet with four vanishing moments. The paper does not name its own.</summary>
    private static ReadOnlySpan<float> LowPass =>
        [0.23037781f, 0.71484657f, 0.63088077f, -0.02798377f, -0.18703481f, 0.03084138f, 0.03288301f, -0.01059740f];

    /// <summary>Writes the root mean square of each band in g, for the forward and the vertical axis in turn.</summary>
    public static void Describe(ReadOnlySpan<Vector2> cycle, Span<float> features)
    {
        Span<Vector2> packet = stackalloc Vector2[CycleSamples];
        cycle.CopyTo(packet);
        Split(packet);
        Split(packet[..Half]);
        Split(packet[Half..]);
        Split(packet[..Quarter]);
        Split(packet[Quarter..Half]);
        for (var band = 0; band < Bands; band++)
        {
            RootMeanSquare(packet[Places[band]]).CopyTo(features[(2 * band)..]);
        }
    }

    private static Vector2 RootMeanSquare(ReadOnlySpan<Vector2> band)
    {
        var energy = Vector2.Zero;
        foreach (var coefficient in band)
        {
            energy += coefficient * coefficient;
        }

        return Vector2.SquareRoot(energy / CycleSamples);
    }

    /// <summary>One level of the transform: leaves the approximation in the first half, and the detail in the second.</summary>
    private static void Split(Span<Vector2> signal)
    {
        Span<Vector2> source = stackalloc Vector2[signal.Length];
        signal.CopyTo(source);
        var half = signal.Length / 2;
        for (var i = 0; i < half; i++)
        {
            var approximation = Vector2.Zero;
            var detail = Vector2.Zero;
            for (var n = 0; n < LowPass.Length; n++)
            {
                var sample = source[((2 * i) + n) % source.Length];
                approximation += sample * LowPass[n];
                detail += sample * HighPass[n];
            }

            signal[i] = approximation;
            signal[half + i] = detail;
        }
    }
}
