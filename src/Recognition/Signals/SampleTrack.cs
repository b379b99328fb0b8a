using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Signals;

/// <summary>The last few seconds of three channels at 50 Hz, with their magnitude in W, and with dropouts filled in.</summary>
internal sealed class SampleTrack(int ticks)
{
    public const int RateHz = 50;
    public const int SampleMs = 1000 / RateHz;
    public const int PerTick = 25;
    public const float MetresPerSecondSquaredPerG = 9.81f;

    /// <summary>Frames count in thousandths.</summary>
    private const float Scale = 0.001f;
    private const int Axes = 3;

    /// <summary>Where the counts of ticks stop, far from overflowing.</summary>
    private const int Forever = int.MaxValue / 2;

    /// <summary>After this many empty ticks, what comes next has nothing to do with what came before.</summary>
    private const int BrokenAfterTicks = 6;

    /// <summary>Bridging a longer dropout with the last sample would invent a posture; the recent mean is used then.</summary>
    private const int HeldSamples = 5;

    private readonly Vector4[] samples = new Vector4[ticks * PerTick];
    private readonly TickBins bins = new();

    /// <summary>What has been added since the present tick was closed.</summary>
    public TickBins Coming => bins;

    /// <summary>Oldest first, in g for acceleration. The last <see cref="PerTick"/> are the present tick's.</summary>
    public ReadOnlySpan<Vector4> Samples => samples;

    public ReadOnlySpan<Vector4> Tick => samples.AsSpan(^PerTick);

    public Vector3 TickMean { get; private set; }

    /// <summary>Whether the present tick holds any measured sample.</summary>
    public bool IsPresent => EmptyTicks == 0;

    /// <summary>Whether the history still belongs to the present, though its end may be filled in.</summary>
    public bool IsRecent => EmptyTicks <= BrokenAfterTicks;

    public int EmptyTicks { get; private set; } = Forever;

    /// <summary>How many of the newest samples were filled in.</summary>
    public int MissingRun { get; private set; }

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

    /// <summary>The last samples, or those that <paramref name="newer"/> samples follow.</summary>
    public ReadOnlySpan<Vector4> Window(int length, int newer = 0) => samples.AsSpan(samples.Length - newer - length, length);

    /// <inheritdoc cref="TickBins.Add"/>
    public void Add(Triaxial source, long offsetMs, double rateHz, bool zeroIsMissing) => bins.Add(source, offsetMs, rateHz, zeroIsMissing);

    /// <summary>Makes what was added the present tick.</summary>
    public void CloseTick()
    {
        if (bins.HasAnySample())
        {
            if (!IsRecent)
            {
                StartAfresh();
            }

            EmptyTicks = 0;
        }
        else
        {
            EmptyTicks = Math.Min(EmptyTicks + 1, Forever);
        }

        if (IsRecent)
        {
            AppendTick();
        }

        bins.Clear();
    }

    /// <summary>Turns the history into keeping still as it began, so that the onset of a fault is not judged as a fall.</summary>
    public void Flatten()
    {
        if (IsRecent)
        {
            var direction = MeanOf(samples.AsSpan(0, samples.Length / 2)).Unit();
            samples.AsSpan().Fill(Rounded(new Vector4(direction / Scale, 0)));
            TickMean = MeanOf(Tick);
        }
    }

    /// <summary>Counts the repeats of one value at the end of the present tick as missing.</summary>
    public void RetractRepeats()
    {
        if (!IsPresent || MissingRun > 0)
        {
            return;
        }

        var firstRepeat = samples.Length;
        while (firstRepeat > samples.Length - PerTick && samples[firstRepeat - 2] == samples[^1])
        {
            firstRepeat--;
        }

        for (var i = firstRepeat; i < samples.Length; i++)
        {
            MissingRun++;
            samples[i] = StandInFor(i);
        }

        TickMean = MeanOf(Tick);
    }

    /// <summary>Multiplies the newest samples, back to the moment at which the sensor's scale changed.</summary>
    public void Rescale(float factor)
    {
        if (!IsRecent)
        {
            return;
        }

        // The change lies where the samples before it are nearest to 1 g as they are, and those after it when multiplied.
        var change = samples.Length;
        var gain = 0f;
        var bestGain = 0f;
        for (var i = samples.Length - 1; i >= 0; i--)
        {
            var size = Math.Max(samples[i].W, Scale);
            gain += Math.Abs(MathF.Log(size)) - Math.Abs(MathF.Log(size * factor));
            if (gain > bestGain)
            {
                bestGain = gain;
                change = i;
            }
        }

        var limit = new Vector4(short.MaxValue);
        foreach (ref var sample in samples.AsSpan(change))
        {
            sample = Rounded(Vector4.Clamp(sample * factor / Scale, -limit, limit));
        }

        TickMean = MeanOf(Tick);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(EmptyTicks);
        writer.Write7BitEncodedInt(Age);
        if (!IsRecent)
        {
            return;
        }

        writer.Write7BitEncodedInt(MissingRun);
        Span<short> values = stackalloc short[samples.Length * Axes];
        for (var i = 0; i < samples.Length; i++)
        {
            var thousandths = Vector4.Round(samples[i] / Scale);
            values[Axes * i] = (short)thousandths.X;
            values[(Axes * i) + 1] = (short)thousandths.Y;
            values[(Axes * i) + 2] = (short)thousandths.Z;
        }

        writer.WriteValues<short>(values);
    }

    public void Restore(BinaryReader reader)
    {
        EmptyTicks = reader.Read7BitEncodedInt();
        Age = reader.Read7BitEncodedInt();
        if (!IsRecent)
        {
            return;
        }

        MissingRun = reader.Read7BitEncodedInt();
        Span<short> values = stackalloc short[samples.Length * Axes];
        reader.ReadValues(values);
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = Rounded(new Vector4(values[Axes * i], values[(Axes * i) + 1], values[(Axes * i) + 2], 0));
        }

        TickMean = MeanOf(Tick);
    }

    /// <summary>Samples are kept at the frames' own resolution, so that a checkpoint holds them exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Rounded(Vector4 thousandths) => WithMagnitude((Vector4.Round(thousandths) * Scale).AsVector3());

    /// <summary>A signal that begins gets a history of keeping still, so that its first samples do not look like a movement.</summary>
    private void StartAfresh()
    {
        samples.AsSpan().Fill(Rounded(bins.MeanOfAll()));
        Age = 0;
        MissingRun = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendTick()
    {
        samples.AsSpan(PerTick).CopyTo(samples);
        var first = samples.Length - PerTick;
        for (var bin = 0; bin < PerTick; bin++)
        {
            if (bins.HasSample(bin))
            {
                MissingRun = 0;
                samples[first + bin] = Rounded(bins.MeanOf(bin));
            }
            else
            {
                MissingRun++;
                samples[first + bin] = StandInFor(first + bin);
            }
        }

        Age = Math.Min(Age + 1, Forever);
        TickMean = MeanOf(Tick);
    }

    private Vector4 StandInFor(int missing)
    {
        if (MissingRun != HeldSamples)
        {
            return samples[missing - 1];
        }

        var recentMean = MeanOf(samples.AsSpan(missing - PerTick, PerTick));
        return Rounded(new Vector4(recentMean / Scale, 0));
    }
}
