using System.Numerics;

namespace BsnCloud.Recognition.Methods.Wavelets;

/// <summary>
/// The six bands of Song and Wang: 0-1.56, 1.56-3.12, 3.12-4.68, 4.68-6.25, 6.25-9.38 and 9.38-12.5 Hz. They reach them from
/// 100 Hz in five levels; at 25 Hz the same bands lie three levels down.
/// </summary>
internal static class WaveletBands
{
    public const int Bands = 6;

    /// <summary>10.24 s, as the paper's 1,000 samples are about 10 s.</summary>
    public const int CycleSamples = 256;

    /// <summary>h(n) of Daubechies' wavelet with four vanishing moments. The paper does not name its own.</summary>
    private static ReadOnlySpan<float> LowPass =>
        [0.23037781f, 0.71484657f, 0.63088077f, -0.02798377f, -0.18703481f, 0.03084138f, 0.03288301f, -0.01059740f];

    /// <summary>Writes the root mean square of each band in g, for the forward and the vertical axis in turn.</summary>
    public static void Describe(ReadOnlySpan<Vector2> cycle, Span<float> features)
    {
        // Each split leaves its approximation in the first half and its detail in the second. A detail's spectrum is mirrored.
        Span<Vector2> packet = stackalloc Vector2[CycleSamples];
        cycle.CopyTo(packet);
        Split(packet);
        Split(packet[..128]);
        Split(packet[128..]);
        Split(packet[..64]);
        Split(packet[64..128]);
        ReadOnlySpan<Range> bands = [0..32, 32..64, 96..128, 64..96, 192.., 128..192];
        for (var band = 0; band < Bands; band++)
        {
            var energy = Vector2.Zero;
            foreach (var coefficient in packet[bands[band]])
            {
                energy += coefficient * coefficient;
            }

            Vector2.SquareRoot(energy / CycleSamples).CopyTo(features[(2 * band)..]);
        }
    }

    private static void Split(Span<Vector2> signal)
    {
        Span<Vector2> source = stackalloc Vector2[signal.Length];
        signal.CopyTo(source);
        for (var i = 0; i < signal.Length / 2; i++)
        {
            var (approximation, detail) = (Vector2.Zero, Vector2.Zero);
            for (var n = 0; n < LowPass.Length; n++)
            {
                var sample = source[((2 * i) + n) % source.Length];
                approximation += sample * LowPass[n];
                detail += sample * (n % 2 == 0 ? LowPass[^(n + 1)] : -LowPass[^(n + 1)]);
            }

            (signal[i], signal[(signal.Length / 2) + i]) = (approximation, detail);
        }
    }
}
