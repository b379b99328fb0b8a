using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Segmentation;

/// <summary>One node's activity level: the moving standard deviation of each channel (equations 1 and 2), normalised and summed.</summary>
internal sealed class ActivityLevel : INodeState
{
    public const int DeviationWindow = 10;
    public const int LongestWindow = 80;

    /// <summary>
    /// Dividing by the recent level alone would blow up the noise of a long rest into activity. So the divisor is at least
    /// this (in g, or hundreds of degrees a second).
    /// </summary>
    private const float LeastRecent = 0.06f;
    private const float RecentWeight = 1 / 120f;

    private readonly float[] levels = new float[LongestWindow + SampleTrack.PerTick];
    private readonly Vector4[] recent = new Vector4[2];

    /// <summary>Adds one to each sample's vote where the level is above the threshold.</summary>
    public void Vote(NodeTrack node, SegmentationSettings settings, Span<int> votes)
    {
        if (node.Acceleration.Age == 1)
        {
            Array.Clear(levels);
        }

        levels.AsSpan(SampleTrack.PerTick).CopyTo(levels);
        var fresh = levels.AsSpan(LongestWindow);
        fresh.Clear();
        var gyroscope = node.Rotation is { IsPresent: true } ? node.Rotation : null;
        var share = gyroscope is null ? 1 / 3f : 1 / 6f;
        AddDeviations(node.Acceleration, ref recent[0], share, fresh);
        if (gyroscope is not null)
        {
            AddDeviations(gyroscope, ref recent[1], share, fresh);
        }

        var (window, sum, squares) = (settings.AdaptiveWindow, 0f, 0f);
        foreach (var level in levels.AsSpan(LongestWindow - window, window))
        {
            (sum, squares) = (sum + level, squares + (level * level));
        }

        var (inverse, lambdaSquared) = (1f / window, settings.Lambda * settings.Lambda);
        for (var i = 0; i < fresh.Length; i++)
        {
            var (entering, leaving) = (fresh[i], levels[LongestWindow + i - window]);
            (sum, squares) = (sum + entering - leaving, squares + (entering * entering) - (leaving * leaving));
            var variance = (squares - (sum * sum * inverse)) * inverse;
            var centre = levels[LongestWindow + i - (window / 2)];
            votes[i] += centre > settings.LeastLevel && centre * centre > lambdaSquared * variance ? 1 : 0;
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<float>(levels.AsSpan(SampleTrack.PerTick));
        writer.WriteValues<Vector4>(recent);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadValues(levels.AsSpan(SampleTrack.PerTick));
        reader.ReadValues<Vector4>(recent);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDeviations(SampleTrack track, ref Vector4 recent, float share, Span<float> levels)
    {
        var samples = track.Samples[^(SampleTrack.PerTick + DeviationWindow)..];
        var (origin, sum, squares, total) = (samples[0], Vector4.Zero, Vector4.Zero, Vector4.Zero);
        foreach (var sample in samples[..DeviationWindow])
        {
            (sum, squares) = (sum + (sample - origin), squares + ((sample - origin) * (sample - origin)));
        }

        var weights = new Vector4(share, share, share, 0) / Vector4.Max(recent, new Vector4(LeastRecent));
        for (var i = 0; i < levels.Length; i++)
        {
            var (entering, leaving) = (samples[i + DeviationWindow] - origin, samples[i] - origin);
            (sum, squares) = (sum + entering - leaving, squares + (entering * entering) - (leaving * leaving));
            var mean = sum * (1f / DeviationWindow);
            var deviation = Vector4.SquareRoot(Vector4.Abs((squares * (1f / DeviationWindow)) - (mean * mean)));
            levels[i] += Vector4.Dot(deviation, weights);
            total += deviation;
        }

        recent = Vector4.Lerp(recent, (total / levels.Length) + new Vector4(1e-6f), RecentWeight);
    }
}
