using System.Numerics;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>
/// Tells a sensor that hit the floor by itself from one on a falling body, which keeps some of its weight on the way down and
/// is braked slowly. Stillness alone proves nothing: a person may lie as still.
/// </summary>
internal static class Drop
{
    /// <summary>Leaves room for a sensor's offset and its spin.</summary>
    private const float WeightlessG = 0.25f;

    /// <summary>A drop of 28 cm.</summary>
    private const int LeastWeightlessSamples = 12;

    /// <summary>The highest peak may be a bounce, so the free fall is looked for this far ahead of it.</summary>
    private const int SamplesBefore = SampleTrack.RateHz;

    private const float HitG = 1.35f;
    private const int LongestHitSamples = 4;
    private const float NoiseG = 0.025f;

    /// <param name="newer">How many samples follow the impact's window.</param>
    public static bool Explains(SampleTrack track, int newer)
    {
        var around = track.Window(SamplesBefore + ImpactWindow.After, newer);
        var isMeasured = track.MissingRun < SampleTrack.PerTick;
        return isMeasured && FellFreely(around[..SamplesBefore]) && IsShortHit(around) && IsLifeless(around[^SampleTrack.RateHz..]);
    }

    private static bool FellFreely(ReadOnlySpan<Vector4> before)
    {
        var run = 0;
        foreach (var sample in before)
        {
            run = sample.W < WeightlessG ? run + 1 : 0;
            if (run >= LeastWeightlessSamples)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsShortHit(ReadOnlySpan<Vector4> around)
    {
        // Half the peak's height above rest, so that the rattle after a hard hit is no part of it.
        var edgeG = Math.Max(HitG, (around[SamplesBefore].W + 1) / 2);
        var first = SamplesBefore;
        while (first > 0 && around[first - 1].W >= edgeG)
        {
            first--;
        }

        var end = SamplesBefore + 1;
        while (end < around.Length && around[end].W >= edgeG)
        {
            end++;
        }

        return end - first <= LongestHitSamples;
    }

    private static bool IsLifeless(ReadOnlySpan<Vector4> lastSecond) => Spread.OfReadings(lastSecond) <= NoiseG;
}
