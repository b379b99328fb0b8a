using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// The signal around an impact, described as a sequence: how the person was held before, the drop, the blow, and how they came
/// to rest. It uses only magnitudes and angles between the node's own readings, so it needs no mounting.
/// </summary>
internal static class ImpactWindow
{
    public const int Before = 150;
    public const int After = 120;
    public const int Length = Before + After;
    public const int Features = 96;

    /// <summary>Low, because sensors clip, slow ones miss the peak, and a slide from a chair is gentle.</summary>
    private const float LeastImpactG = 1.35f;
    private const int Neighbourhood = 50;

    /// <summary>Short near the impact, and long away from it.</summary>
    private static ReadOnlySpan<int> Bounds => [-150, -100, -75, -50, -35, -25, -16, -9, -3, 4, 11, 21, 35, 50, 70, 95, 120];

    /// <summary>Whether the sample is the highest within a second either way, and high enough.</summary>
    public static bool IsImpact(ReadOnlySpan<Vector4> samples, int at)
    {
        var peak = samples[at].W;
        for (var distance = 1; peak >= LeastImpactG; distance++)
        {
            if (distance > Neighbourhood)
            {
                return true;
            }

            if (samples[at - distance].W >= peak || samples[at + distance].W > peak)
            {
                break;
            }
        }

        return false;
    }

    public static Vector3 DirectionBefore(ReadOnlySpan<Vector4> window) => SampleTrack.MeanOf(window[..(Before / 2)]).Unit();

    public static Vector3 DirectionAfter(ReadOnlySpan<Vector4> window) => SampleTrack.MeanOf(window[^50..]).Unit();

    /// <param name="missingAtEnd">How many of the last samples were filled in, because the signal stopped.</param>
    public static void Describe(ReadOnlySpan<Vector4> window, bool isChest, int missingAtEnd, Span<float> features)
    {
        var (before, after) = (DirectionBefore(window), DirectionAfter(window));
        var (next, speed, fastest, furthest) = (0, 0f, 0f, 0f);
        for (var segment = 0; segment < Bounds.Length - 1; segment++)
        {
            var samples = window[(Before + Bounds[segment])..(Before + Bounds[segment + 1])];
            var (sum, squares, least) = (Vector4.Zero, Vector4.Zero, float.MaxValue);
            var isDrop = Bounds[segment] is >= -50 and < 0;
            foreach (var sample in samples)
            {
                (sum, squares, least) = (sum + sample, squares + (sample * sample), Math.Min(least, sample.W));

                // The speed that gravity has added and the body has not yet braked, in m/s.
                speed = isDrop ? Math.Max(0, speed + ((1 - sample.W) * 9.81f / SampleTrack.RateHz)) : 0;
                fastest = Math.Max(fastest, speed);
            }

            var mean = sum / samples.Length;
            var variance = (squares / samples.Length) - (mean * mean);
            var direction = mean.AsVector3().Unit();
            var turned = Vector3.Distance(direction, before);
            furthest = Bounds[segment] >= 11 ? Math.Max(furthest, turned) : furthest;
            features[next++] = 2 * MathF.Log(mean.W + 0.3f);
            features[next++] = (0.5f * MathF.Log(0.03f + MathF.Sqrt(Math.Max(0, variance.X + variance.Y + variance.Z)))) + 0.8f;
            features[next++] = turned;
            features[next++] = Vector3.Distance(direction, after);
            features[next++] = Math.Min(least, 1.5f) - 0.7f;
        }

        features[next..].Clear();
        features[next++] = MathF.Log(Math.Min(window[Before].W, 6));
        features[next++] = 2 * Vector3.Distance(before, after);
        features[next++] = 2 * furthest;
        features[next++] = Math.Min(fastest, 4);
        features[next++] = isChest ? 1 : 0;
        features[next] = missingAtEnd / 50f;
    }
}
