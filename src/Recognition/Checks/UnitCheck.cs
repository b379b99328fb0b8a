using System.Numerics;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Checks;

/// <summary>
/// Tells the unit of one node's raw samples, for as long as they come. Over a second a worn sensor reads about one g, whatever
/// the person does. Zeros, missing values and seconds without gravity decide nothing.
/// </summary>
public sealed class UnitCheck(double rateHz)
{
    /// <summary>The range, in g, that gravity may read on a sensor that is badly calibrated and moving.</summary>
    private const double LeastGravity = 0.6;
    private const double MostGravity = 1.8;

    /// <summary>Movement alone averages out over a second. With gravity, at least this share of the signal remains.</summary>
    private const float LeastSteadyShare = 0.7f;

    /// <summary>Longer than any free fall or impact, which can read like another unit.</summary>
    private const int SecondsToChange = 3;

    private static readonly double[] Units = [1, Sample.MetresPerSecondSquaredInG, 1000];

    private readonly int samplesASecond = Math.Max(1, (int)Math.Round(rateHz));
    private Vector3 sum;
    private float sumOfSizes;
    private int count;
    private double? rival;
    private int rivalSeconds;

    /// <summary>What the input writes for one g: 1, 9.80665 or 1000. Null until a second of samples has shown it.</summary>
    public double? OneG { get; private set; }

    /// <summary>Whether the last seconds read like another unit, though not yet for long enough to change <see cref="OneG"/>.</summary>
    public bool IsInDoubt => rival is not null;

    /// <summary>What stands for one g in the unit in which gravity has this size; null if there is no such unit.</summary>
    public static double? UnitOf(double gravity)
    {
        foreach (var oneG in Units)
        {
            if (gravity / oneG is > LeastGravity and < MostGravity)
            {
                return oneG;
            }
        }

        return null;
    }

    /// <summary>Returns whether the sample changed <see cref="OneG"/>.</summary>
    public bool Add(Vector3 sample)
    {
        var size = sample.Length();
        if (size == 0 || !float.IsFinite(size))
        {
            return false;
        }

        sum += sample;
        sumOfSizes += size;
        count++;
        if (count < samplesASecond)
        {
            return false;
        }

        var before = OneG;
        CloseSecond();
        return OneG != before;
    }

    private void CloseSecond()
    {
        var holdsGravity = sum.Length() >= LeastSteadyShare * sumOfSizes;
        if (holdsGravity)
        {
            Weigh(UnitOf(sum.Length() / count));
        }

        sum = Vector3.Zero;
        sumOfSizes = 0;
        count = 0;
    }

    private void Weigh(double? unit)
    {
        if (unit is null || unit == OneG)
        {
            rival = null;
            return;
        }

        if (unit != rival)
        {
            rival = unit;
            rivalSeconds = 0;
        }

        rivalSeconds++;
        if (OneG is null || rivalSeconds >= SecondsToChange)
        {
            OneG = unit;
            rival = null;
        }
    }
}
