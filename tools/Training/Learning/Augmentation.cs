using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Training.Learning;

/// <summary>What other bodies and other sensors would have made of the same movement.</summary>
internal static class Augmentation
{
    public static float Between(this Random random, double least, double most) => (float)double.Lerp(least, most, random.NextDouble());

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>Near enough to normal, and much quicker.</summary>
    public static float Normal(this Random random) => 2 * (random.NextSingle() + random.NextSingle() + random.NextSingle() - 1.5f);

    public static Vector3 NormalVector(this Random random) => new(random.Normal(), random.Normal(), random.Normal());

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>
    /// Reads a window whose sample <paramref name="anchor"/> is the source's <paramref name="at"/>. Beyond its ends the source holds still.
    /// </summary>
    public static void Read(ReadOnlySpan<Vector3> source, float at, float speed, Span<Vector3> window, int anchor)
    {
        for (var i = 0; i < window.Length; i++)
        {
            var position = at + ((i - anchor) * speed);
            var whole = (int)MathF.Floor(position);
            window[i] = whole < 0 || whole + 1 >= source.Length
                ? Mean(whole < 0 ? source[..Math.Min(SampleTrack.PerTick, source.Length)]
                    : source[^Math.Min(SampleTrack.PerTick, source.Length)..])
                : Vector3.Lerp(source[whole], source[whole + 1], position - whole);
        }
    }

    public static Vector3 Mean(ReadOnlySpan<Vector3> samples)
    {
        var sum = Vector3.Zero;
        foreach (var sample in samples)
        {
            sum += sample;
        }

        return sum / samples.Length;
    }

    /// <summary>Makes the quick part of the movement gentler or harsher, and leaves the posture as it is.</summary>
    public static void ScaleVigour(Span<Vector3> window, float factor, float following)
    {
        var slow = Mean(window[..SampleTrack.PerTick]);
        foreach (ref var sample in window)
        {
            slow = Vector3.Lerp(slow, sample, following);
            sample = Vector3.Lerp(slow, sample, factor);
        }
    }

    /// <summary>Another sensor: gain, offset, a lower rate with or without a filter, clipping, noise and a dropout.</summary>
    public static void Degrade(Span<Vector3> window, Random random, double slowChance)
    {
        var (gain, offset) = (new Vector3(random.Between(0.96, 1.04)) + (random.NormalVector() * 0.015f), random.NormalVector() * 0.015f);
        var range = new Vector3(random.Chance(0.25) ? 2 : random.Chance(0.3) ? 4 : 16);
        var step = random.Chance(slowChance) ? SampleTrack.RateHz / random.Between(random.Chance(0.2) ? 10 : 18, 32) : 1;
        var smoothing = random.Chance(0.2) ? random.Between(0.4, 0.9) : 1;
        var noise = random.Chance(0.3) ? random.Between(0, 0.04) : 0;
        var dropout = random.Chance(0.05) ? random.Next(window.Length) : window.Length;
        var (due, filtered, held) = (random.Between(1 - step, 0), window[0], window[0]);
        for (var i = 0; i < window.Length; i++)
        {
            filtered = Vector3.Lerp(filtered, window[i], smoothing);
            var before = held;
            var share = Math.Clamp(i + 1 - due, 0, 1);
            if (share > 0)
            {
                var reading = (filtered * gain) + offset + (noise > 0
                    ? new Vector3(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f, random.NextSingle() - 0.5f) * noise
                    : default);
                (held, due) = (i >= dropout && i < dropout + 10 ? held : Vector3.Clamp(reading, -range, range), due + step);
            }

            window[i] = i == 0 ? held : Vector3.Lerp(before, held, share);
        }
    }
}
