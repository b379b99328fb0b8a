using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Checks;

namespace BsnCloud.Recognition.Signals;

/// <summary>
/// Resamples one tick to 50 Hz. A source sample counts for the time until the next, and each bin gives the mean over its own
/// 20 ms. That works at any rate, and however frames were cut or repeated.
/// </summary>
internal sealed class TickBins
{
    private const int Count = SampleTrack.PerTick;
    private const float PerG = (float)Sample.PerG;

    /// <summary>A bin that samples cover less of than this holds no measurement.</summary>
    private const float LeastWeight = 0.05f;

    /// <summary>Weighted sums, with the weight in W. The spare bin takes a sample that starts right on the tick's end.</summary>
    private readonly Vector4[] bins = new Vector4[Count + 1];

    /// <summary>Whether samples were left out for reading zero on every axis.</summary>
    public bool HasZeros { get; private set; }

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
            else if (x[i] == 0 && y[i] == 0 && z[i] == 0)
            {
                HasZeros = true;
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

    /// <summary>Null when no bin holds a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TickReading? Read()
    {
        Span<Vector4> values = stackalloc Vector4[Count];
        var count = 0;
        var sum = Vector4.Zero;
        var lowest = new Vector4(float.MaxValue);
        var highest = new Vector4(float.MinValue);
        for (var bin = 0; bin < Count; bin++)
        {
            if (HasSample(bin))
            {
                var value = MeanOf(bin);
                values[count] = value;
                count++;
                sum += value;
                lowest = Vector4.MinNative(lowest, value);
                highest = Vector4.MaxNative(highest, value);
            }
        }

        if (count == 0)
        {
            return null;
        }

        var mean = sum / count;
        var squares = Vector4.Zero;
        foreach (var value in values[..count])
        {
            squares += (value - mean) * (value - mean);
        }

        var spread = MathF.Sqrt(Vector4.Sum(squares) / count);
        return new TickReading(mean.AsVector3() / PerG, (highest - lowest).AsVector3() / PerG, spread / PerG);
    }

    /// <summary>Corrected values stay within what a frame can hold, as a checkpoint needs.</summary>
    public void Correct(Correction correction)
    {
        var gain = new Vector4(correction.Gain, 1);
        var offset = new Vector4(correction.Offset * PerG, 0);
        foreach (ref var bin in bins.AsSpan())
        {
            var limit = new Vector4(short.MaxValue * bin.W);
            bin = Vector4.ClampNative((bin * gain) + (offset * bin.W), -limit, limit);
        }
    }

    public void Clear()
    {
        Array.Clear(bins);
        HasZeros = false;
    }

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
