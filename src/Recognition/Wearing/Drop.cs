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

    /// <summary>A drop of 38 cm. A falling trunk can be weightless for 10 samples.</summary>
    private const int LeastWeightlessSamples = 14;

    /// <summary>The highest peak may be a bounce, so the free fall is looked for this far ahead of it.</summary>
    private const int SamplesBefore = SampleTrack.RateHz;

    private const float HitG = 1.35f;
    private const int LongestHitSamples = 4;
    private const float NoiseG = 0.025f;

    /// <summary>Harder than a step.</summary>
    private const float BodyBlowG = 3;

    /// <summary>How far apart the parts of a falling body land.</summary>
    private const int TogetherSamples = 15;

    /// <param name="newer">How many samples follow the impact's window.</param>
    public static bool Explains(BodySignal signal, NodeTrack node, int newer) =>
        LooksDropped(node.Acceleration, newer) && !IsBodyHit(signal, node, newer);

    /// <summary>Whether another node was hit at that moment without having fallen freely, which shows that the body went down.</summary>
    private static bool IsBodyHit(BodySignal signal, NodeTrack node, int newer)
    {
        foreach (var other in signal.Nodes)
        {
            if (other == node || other.Site is null || !other.Acceleration.IsRecent)
            {
                continue;
            }

            var around = other.Acceleration.Window(SamplesBefore + ImpactWindow.After, newer);
            var landing = around[(SamplesBefore - TogetherSamples)..(SamplesBefore + TogetherSamples)];
            if (SampleSpread.HighestG(landing) >= BodyBlowG && !FellFreely(around[..(SamplesBefore + TogetherSamples)]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool LooksDropped(SampleTrack track, int newer)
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

    private static bool IsLifeless(ReadOnlySpan<Vector4> lastSecond) => SampleSpread.OfReadings(lastSecond) <= NoiseG;
}
