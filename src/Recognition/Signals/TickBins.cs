using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Signals;

/// <summary>
/// Resamples one tick to 50 Hz. A source sample counts for the time until the next, and each bin gives the mean over its own
/// 20 ms. That works at any rate, and however frames were cut or repeated.
/// </summary>
internal sealed class TickBins
{
    private const int Count = SampleTrack.PerTick;

    /// <summary>A bin that samples cover less of than this holds no measurement.</summary>
    private const float LeastWeight = 0.05f;

    /// <summary>Weighted sums, with the weight in W. The spare bin takes a sample that starts right on the tick's end.</summary>
    private readonly Vector4[] bins = new Vector4[Count + 1];

    /// <param name="offsetMs">The frame's start minus the tick's.</param>
    /// <param name="zeroIsMissing">Gravity never reads exactly zero on all three axes: a sensor that says so has dropped out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Triaxial source, long offsetMs, double rateHz, bool zeroIsMissing)
    {
        var x = source.X;
        var y = source.Y;
        var z = source.Z;

        // Both are in bins: where the frame starts, and how long each of its samples lasts.
        var origin = offsetMs / (double)SampleTrack.SampleMs;
        var width = SampleTrack.RateHz / rateHz;
        var first = Math.Max(0, (int)Math.Floor(-origin / width));
        var end = Math.Min(x.Length, (int)Math.Ceiling((Count - origin) / width));
        for (var i = first; i < end; i++)
        {
            if (!IsMissing(x[i], y[i], z[i], zeroIsMissing))
            {
                var start = origin + (i * width);
                Spread(new Vector4(x[i], y[i], z[i], 1), start, start + width);
            }
        }
    }

    public bool HasSample(int bin) => bins[bin].W >= LeastWeight;

    public bool HasAnySample()
    {
        for (var bin = 0; bin < Count; bin++)
        {
            if (HasSample(bin))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>In the frames' own unit.</summary>
    public Vector4 MeanOf(int bin) => bins[bin] / bins[bin].W;

    /// <inheritdoc cref="MeanOf"/>
    public Vector4 MeanOfAll()
    {
        var total = Vector4.Zero;
        foreach (var bin in bins)
        {
            total += bin;
        }

        return total / total.W;
    }

    public void Clear() => Array.Clear(bins);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMissing(short x, short y, short z, bool zeroIsMissing)
    {
        if (x == Sample.Missing || y == Sample.Missing || z == Sample.Missing)
        {
            return true;
        }

        return zeroIsMissing && x == 0 && y == 0 && z == 0;
    }

    /// <summary>Adds a sample to each bin that it overlaps, weighted by the overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(Vector4 sample, double start, double end)
    {
        var from = start < 0 ? 0 : (float)start;
        var to = end > Count ? Count : (float)end;
        var bin = (int)from;
        while (bin + 1 < to)
        {
            bins[bin] += sample * (bin + 1 - from);
            bin++;
            from = bin;
        }

        bins[bin] += sample * (to - from);
    }
}
