using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Segmentation;

/// <summary>
/// One node's activity level (Guenterberg et al., section 5.1.2): the moving standard deviation of each channel, normalised and summed.
/// </summary>
internal sealed class ActivityLevel : INodeState
{
    /// <summary>The n of equations 1 and 2.</summary>
    public const int DeviationWindow = 10;
    public const int LongestWindow = 80;

    /// <summary>
    /// Dividing by the recent level alone would blow up the noise of a long rest into activity. So the divisor is at least
    /// this (in g, or hundreds of degrees a second).
    /// </summary>
    private const float LeastRecent = 0.06f;

    /// <summary>The recent level follows about the last minute of ticks.</summary>
    private const float RecentWeight = 1 / 120f;

    /// <summary>Keeps the recent level of a dead channel out of the denormal numbers, which are very slow.</summary>
    private const float Negligible = 1e-6f;

    /// <summary>The longest window's levels, and then the present tick's.</summary>
    private readonly float[] levels = new float[LongestWindow + SampleTrack.PerTick];
    private Vector4 recentAcceleration;
    private Vector4 recentRotation;

    /// <summary>Adds one to each sample's vote where the level is above the threshold.</summary>
    public void Vote(NodeTrack node, SegmentationSettings settings, Span<int> votes)
    {
        AppendLevels(node);
        VoteByAdaptiveThreshold(settings, votes);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<float>(levels.AsSpan(SampleTrack.PerTick));
        writer.WriteValues([recentAcceleration, recentRotation]);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadValues(levels.AsSpan(SampleTrack.PerTick));
        reader.ReadValues(new Span<Vector4>(ref recentAcceleration));
        reader.ReadValues(new Span<Vector4>(ref recentRotation));
    }

    /// <summary>Adds each channel's σ (equation 1), normalised by its recent level (section 5.1.1), to each sample's level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDeviations(SampleTrack track, ref Vector4 recent, float share, Span<float> levels)
    {
        // Running sums of small differences keep their precision, where sums of gravity itself would not.
        var samples = track.Window(SampleTrack.PerTick + DeviationWindow);
        var origin = samples[0];
        var sum = Vector4.Zero;
        var squares = Vector4.Zero;
        foreach (var sample in samples[..DeviationWindow])
        {
            var entering = sample - origin;
            sum += entering;
            squares += entering * entering;
        }

        var normalisation = new Vector4(share, share, share, 0) / Vector4.Max(recent, new Vector4(LeastRecent));
        var total = Vector4.Zero;
        for (var i = 0; i < levels.Length; i++)
        {
            var entering = samples[i + DeviationWindow] - origin;
            var leaving = samples[i] - origin;
            sum = sum + entering - leaving;
            squares = squares + (entering * entering) - (leaving * leaving);
            var deviation = StandardDeviation(sum, squares);
            levels[i] += Vector4.Dot(deviation, normalisation);
            total += deviation;
        }

        var tickLevel = total / levels.Length;
        recent = Vector4.Lerp(recent, tickLevel + new Vector4(Negligible), RecentWeight);
    }

    /// <summary>σ of equation 1, with μ of equation 2. Rounding can leave the variance just below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 StandardDeviation(Vector4 sum, Vector4 squares)
    {
        var mean = sum * (1f / DeviationWindow);
        var variance = (squares * (1f / DeviationWindow)) - (mean * mean);
        return Vector4.SquareRoot(Vector4.Abs(variance));
    }

    private void AppendLevels(NodeTrack node)
    {
        if (node.Acceleration.Age == 1)
        {
            Array.Clear(levels);
        }

        levels.AsSpan(SampleTrack.PerTick).CopyTo(levels);
        var fresh = levels.AsSpan(LongestWindow);
        fresh.Clear();

        // The level is the mean over three channels, or over six with a gyroscope.
        if (node.Rotation is { IsPresent: true } gyroscope)
        {
            AddDeviations(node.Acceleration, ref recentAcceleration, share: 1 / 6f, fresh);
            AddDeviations(gyroscope, ref recentRotation, share: 1 / 6f, fresh);
        }
        else
        {
            AddDeviations(node.Acceleration, ref recentAcceleration, share: 1 / 3f, fresh);
        }
    }

    /// <summary>Section 5.2: a sample is active when its level is above λ times the level's deviation over the ωa around it.</summary>
    private void VoteByAdaptiveThreshold(SegmentationSettings settings, Span<int> votes)
    {
        var window = settings.AdaptiveWindow;
        var sum = 0f;
        var squares = 0f;
        foreach (var level in levels.AsSpan(LongestWindow - window, window))
        {
            sum += level;
            squares += level * level;
        }

        var perSample = 1f / window;
        var lambdaSquared = settings.Lambda * settings.Lambda;
        for (var i = 0; i < SampleTrack.PerTick; i++)
        {
            var entering = levels[LongestWindow + i];
            var leaving = levels[LongestWindow + i - window];
            sum = sum + entering - leaving;
            squares = squares + (entering * entering) - (leaving * leaving);
            var variance = (squares - (sum * sum * perSample)) * perSample;
            var squaredThreshold = lambdaSquared * variance;
            var centre = levels[LongestWindow + i - (window / 2)];
            if (centre > settings.LeastLevel && centre * centre > squaredThreshold)
            {
                votes[i]++;
            }
        }
    }
}
