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

    /// <summary>Each segment's <see cref="SegmentFeatures"/>, then the <see cref="ImpactFeatures"/>, then zeros.</summary>
    public const int Features = 96;

    /// <summary>Low, because sensors clip, slow ones miss the peak, and a slide from a chair is gentle.</summary>
    private const float LeastImpactG = 1.35f;
    private const int Neighbourhood = SampleTrack.RateHz;

    // In samples from the impact: the drop is the last second before it, and the body has landed a fifth of a second after it.
    private const int DropFrom = -50;
    private const int DropTo = 4;
    private const int LandedFrom = 11;

    /// <summary>Where the segments meet, in samples from the impact. They are short near it, and long away from it.</summary>
    private static ReadOnlySpan<int> Bounds => [-150, -100, -75, -50, -35, -25, -16, -9, -3, 4, 11, 21, 35, 50, 70, 95, 120];

    /// <summary>Whether the sample is the highest within a second either way, and high enough.</summary>
    public static bool IsImpact(ReadOnlySpan<Vector4> samples, int at)
    {
        var peak = samples[at].W;
        return peak >= LeastImpactG && IsHighestNearby(samples, at);
    }

    /// <summary>
    /// How many samples follow the window of an impact that ends in the present tick; null if none does. Impacts are over a
    /// second apart, so there is one at most. A limb's track is just long enough for this.
    /// </summary>
    public static int? EndingInTick(SampleTrack track)
    {
        if (!track.IsRecent)
        {
            return null;
        }

        var samples = track.Samples;
        for (var newer = SampleTrack.PerTick - 1; newer >= 0; newer--)
        {
            if (IsImpact(samples, samples.Length - newer - After))
            {
                return newer;
            }
        }

        return null;
    }

    public static float PeakG(ReadOnlySpan<Vector4> window) => window[Before].W;

    /// <summary>How the node was held from 3 s to 1.5 s before the impact.</summary>
    public static Vector3 DirectionBefore(ReadOnlySpan<Vector4> window) => SampleTrack.MeanOf(window[..(Before / 2)]).Unit();

    /// <summary>How the node is held in the window's last second.</summary>
    public static Vector3 DirectionAfter(ReadOnlySpan<Vector4> window) => SampleTrack.MeanOf(window[^SampleTrack.RateHz..]).Unit();

    /// <inheritdoc cref="FastestDrop"/>
    public static float DropSpeed(ReadOnlySpan<Vector4> window) => FastestDrop(Between(window, DropFrom, DropTo));

    /// <summary>Writes the inputs of the <see cref="FallNetwork"/>.</summary>
    /// <param name="missingAtEnd">How many of the last samples were filled in, because the signal stopped.</param>
    public static void Describe(ReadOnlySpan<Vector4> window, bool isChest, int missingAtEnd, Span<float> features)
    {
        features.Clear();
        var before = DirectionBefore(window);
        var after = DirectionAfter(window);
        var segments = Bounds.Length - 1;
        var furthestTurn = 0f;
        for (var index = 0; index < segments; index++)
        {
            var segment = new SegmentFeatures(Between(window, Bounds[index], Bounds[index + 1]), before, after);
            segment.CopyTo(features[(index * SegmentFeatures.Count)..]);
            if (Bounds[index] >= LandedFrom)
            {
                furthestTurn = Math.Max(furthestTurn, segment.TurnFromStart);
            }
        }

        var whole = new ImpactFeatures(
            PeakG: PeakG(window),
            Turn: Vector3.Distance(before, after),
            FurthestTurn: furthestTurn,
            FastestDrop: DropSpeed(window),
            IsChest: isChest,
            MissingAtEnd: missingAtEnd);
        whole.CopyTo(features[(segments * SegmentFeatures.Count)..]);
    }

    /// <summary>Of two equal peaks, the earlier is the impact.</summary>
    private static bool IsHighestNearby(ReadOnlySpan<Vector4> samples, int at)
    {
        var peak = samples[at].W;
        for (var distance = 1; distance <= Neighbourhood; distance++)
        {
            if (samples[at - distance].W >= peak || samples[at + distance].W > peak)
            {
                return false;
            }
        }

        return true;
    }

    private static ReadOnlySpan<Vector4> Between(ReadOnlySpan<Vector4> window, int from, int to) => window[(Before + from)..(Before + to)];

    /// <summary>The most speed that gravity had added and the body had not yet braked, in m/s.</summary>
    private static float FastestDrop(ReadOnlySpan<Vector4> drop)
    {
        var speed = 0f;
        var fastest = 0f;
        foreach (var sample in drop)
        {
            var unsupportedG = 1 - sample.W;
            var gained = unsupportedG * SampleTrack.MetresPerSecondSquaredPerG / SampleTrack.RateHz;
            speed = Math.Max(0, speed + gained);
            fastest = Math.Max(fastest, speed);
        }

        return fastest;
    }
}
