using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Training.Learning;

/// <summary>A sensor with its own gain and offset, and maybe a lower rate, a filter, clipping, noise and a dropout.</summary>
/// <param name="Step">The time between its readings, in samples of the window.</param>
/// <param name="Smoothing">The share of the way that its filter moves towards each sample; one for no filter.</param>
/// <param name="DropoutAt">The sample at which it stops for a moment; beyond the window for never.</param>
internal readonly record struct OtherSensor(
    Vector3 Gain, Vector3 OffsetG, float RangeG, float Step, float Smoothing, float NoiseG, int DropoutAt)
{
    /// <summary>Of each axis's gain, and of its offset in g.</summary>
    private const float CalibrationSpread = 0.015f;
    private const double FilterChance = 0.2;
    private const double NoiseChance = 0.3;
    private const double DropoutChance = 0.05;
    private const int DropoutSamples = 10;

    /// <param name="slowChance">Of a rate from 10 to 32 Hz.</param>
    public static OtherSensor Draw(Random random, int windowLength, double slowChance) => new(
        Gain: new Vector3(random.Between(0.96, 1.04)) + (random.NormalVector() * CalibrationSpread),
        OffsetG: random.NormalVector() * CalibrationSpread,
        RangeG: DrawRangeG(random),
        Step: random.Chance(slowChance) ? SampleTrack.RateHz / DrawSlowRateHz(random) : 1,
        Smoothing: random.Chance(FilterChance) ? random.Between(0.4, 0.9) : 1,
        NoiseG: random.Chance(NoiseChance) ? random.Between(0, 0.04) : 0,
        DropoutAt: random.Chance(DropoutChance) ? random.Next(windowLength) : windowLength);

    /// <summary>Replaces the window by what this sensor would have read, brought back to the window's rate.</summary>
    public void Measure(Span<Vector3> window, Random random)
    {
        var nextReadingAt = random.Between(1 - Step, 0);
        var filtered = window[0];
        var held = window[0];
        for (var i = 0; i < window.Length; i++)
        {
            filtered = Vector3.Lerp(filtered, window[i], Smoothing);
            var heldBefore = held;
            var shareOfNewReading = Math.Clamp(i + 1 - nextReadingAt, 0, 1);
            if (shareOfNewReading > 0)
            {
                var reading = ReadingOf(filtered, random);
                var isDroppedOut = i >= DropoutAt && i < DropoutAt + DropoutSamples;
                if (!isDroppedOut)
                {
                    held = reading;
                }

                nextReadingAt += Step;
            }

            window[i] = i == 0 ? held : Vector3.Lerp(heldBefore, held, shareOfNewReading);
        }
    }

    private static float DrawRangeG(Random random)
    {
        if (random.Chance(0.25))
        {
            return 2;
        }

        return random.Chance(0.3) ? 4 : 16;
    }

    private static float DrawSlowRateHz(Random random)
    {
        var lowestHz = random.Chance(0.2) ? 10 : 18;
        return random.Between(lowestHz, 32);
    }

    private Vector3 ReadingOf(Vector3 acceleration, Random random)
    {
        var noise = NoiseG > 0 ? random.UniformVector() * NoiseG : Vector3.Zero;
        var range = new Vector3(RangeG);
        return Vector3.Clamp((acceleration * Gain) + OffsetG + noise, -range, range);
    }
}
