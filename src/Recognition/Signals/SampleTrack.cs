using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Signals;

/// <summary>
/// The last few seconds of three channels at 50 Hz, with their magnitude in W. A source sample counts for the time until
/// the next, and each output is the mean over its own 20 ms. That works at any rate, and however frames were cut or repeated.
/// </summary>
internal sealed class SampleTrack(int ticks)
{
    public const int RateHz = 50;
    public const int PerTick = 25;

    private const double BinMs = 1000.0 / RateHz;
    private const float Scale = 0.001f;

    /// <summary>After this many empty ticks, what comes next has nothing to do with what came before.</summary>
    private const int BrokenAfterTicks = 6;

    /// <summary>Bridging a longer dropout with the last sample would invent a posture; the recent mean is used then.</summary>
    private const int HeldSamples = 5;

    private readonly Vector4[] samples = new Vector4[ticks * PerTick];
    private readonly Vector4[] bins = new Vector4[PerTick + 1];
    private int missingRun;

    /// <summary>Oldest first, in g for acceleration. The last <see cref="PerTick"/> are the present tick's.</summary>
    public ReadOnlySpan<Vector4> Samples => samples;

    public ReadOnlySpan<Vector4> Tick => samples.AsSpan(^PerTick);

    public Vector3 TickMean { get; private set; }

    /// <summary>Whether the present tick holds any measured sample.</summary>
    public bool IsPresent => EmptyTicks == 0;

    /// <summary>Whether the history still belongs to the present, though its end may be filled in.</summary>
    public bool IsRecent => EmptyTicks <= BrokenAfterTicks;

    public int EmptyTicks { get; private set; } = int.MaxValue / 2;

    /// <summary>How many of the newest samples were filled in.</summary>
    public int MissingRun => missingRun;

    /// <summary>Ticks since the signal began or came back, counting the present one.</summary>
    public int Age { get; private set; }

    public static Vector4 WithMagnitude(Vector3 sample) => new(sample, sample.Length());

    public static Vector3 MeanOf(ReadOnlySpan<Vector4> samples)
    {
        var sum = Vector4.Zero;
        foreach (var sample in samples)
        {
            sum += sample;
        }

        return sum.AsVector3() / samples.Length;
    }

    /// <summary>Takes in the part of a frame's channels that lies in the coming tick.</summary>
    /// <param name="offsetMs">The frame's start minus the tick's.</param>
    /// <param name="zeroIsMissing">Gravity never reads exactly zero on all three axes: a sensor that says so has dropped out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Triaxial source, long offsetMs, double rateHz, bool zeroIsMissing)
    {
        var (x, y, z) = (source.X, source.Y, source.Z);
        var (origin, width) = (offsetMs / BinMs, RateHz / rateHz);
        var first = Math.Max(0, (int)Math.Floor(-origin / width));
        var end = Math.Min(x.Length, (int)Math.Ceiling((PerTick - origin) / width));
        for (var i = first; i < end; i++)
        {
            if (x[i] == Sample.Missing || y[i] == Sample.Missing || z[i] == Sample.Missing
                || (zeroIsMissing && x[i] == 0 && y[i] == 0 && z[i] == 0))
            {
                continue;
            }

            var value = new Vector4(x[i], y[i], z[i], 1);
            var start = origin + (i * width);
            var (from, to) = (start < 0 ? 0 : (float)start, start + width > PerTick ? PerTick : (float)(start + width));
            var bin = (int)from;
            for (; bin + 1 < to; from = ++bin)
            {
                bins[bin] += value * (bin + 1 - from);
            }

            bins[bin] += value * (to - from);
        }
    }

    /// <summary>Ends the tick. Values are rounded to the frames' own resolution, so that a checkpoint holds them exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close()
    {
        const float leastWeight = 0.05f;
        var first = 0;
        while (first < PerTick && bins[first].W < leastWeight)
        {
            first++;
        }

        if (first < PerTick && !IsRecent)
        {
            var total = Vector4.Zero;
            foreach (var bin in bins)
            {
                total += bin;
            }

            samples.AsSpan().Fill(Rounded(total / total.W));
            (Age, missingRun) = (0, 0);
        }

        EmptyTicks = first < PerTick ? 0 : Math.Min(EmptyTicks + 1, int.MaxValue / 2);
        if (IsRecent)
        {
            samples.AsSpan(PerTick).CopyTo(samples);
            for (int bin = 0, at = samples.Length - PerTick; bin < PerTick; bin++, at++)
            {
                missingRun = bins[bin].W < leastWeight ? missingRun + 1 : 0;
                samples[at] = missingRun == 0 ? Rounded(bins[bin] / bins[bin].W)
                    : missingRun == HeldSamples ? Rounded(new Vector4(MeanOf(samples.AsSpan(at - PerTick, PerTick)) / Scale, 0))
                    : samples[at - 1];
            }

            Age = Math.Min(Age + 1, int.MaxValue / 2);
            TickMean = MeanOf(Tick);
        }

        Array.Clear(bins);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(EmptyTicks);
        writer.Write7BitEncodedInt(Age);
        if (IsRecent)
        {
            writer.Write7BitEncodedInt(missingRun);
            Span<short> values = stackalloc short[samples.Length * 3];
            for (var i = 0; i < samples.Length; i++)
            {
                var whole = Vector4.Round(samples[i] / Scale);
                (values[3 * i], values[(3 * i) + 1], values[(3 * i) + 2]) = ((short)whole.X, (short)whole.Y, (short)whole.Z);
            }

            writer.Write(MemoryMarshal.AsBytes(values));
        }
    }

    public void Restore(BinaryReader reader)
    {
        (EmptyTicks, Age) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
        if (IsRecent)
        {
            missingRun = reader.Read7BitEncodedInt();
            Span<short> values = stackalloc short[samples.Length * 3];
            reader.ReadExactly(MemoryMarshal.AsBytes(values));
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] = Rounded(new Vector4(values[3 * i], values[(3 * i) + 1], values[(3 * i) + 2], 0));
            }

            TickMean = MeanOf(Tick);
        }
    }

    private static Vector4 Rounded(Vector4 thousandths) => WithMagnitude((Vector4.Round(thousandths) * Scale).AsVector3());
}
