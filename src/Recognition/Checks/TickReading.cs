using System.Numerics;

namespace BsnCloud.Recognition.Checks;

/// <summary>What one tick of a node's acceleration reads, as it was sent, in what the sender calls g.</summary>
/// <param name="Range">Each axis's highest value minus its lowest.</param>
/// <param name="Spread">The root mean square distance of the samples from their mean.</param>
internal readonly record struct TickReading(Vector3 Mean, Vector3 Range, float Spread)
{
    public const int Axes = 3;

    /// <summary>Above the rounding of a resampled constant, and below one count of one sample at the highest rate.</summary>
    private const float LeastChange = 0.00005f;

    public float Size => Mean.Length();

    public float WidestRange => Math.Max(Range.X, Math.Max(Range.Y, Range.Z));

    public static bool IsChange(float difference) => Math.Abs(difference) > LeastChange;

    /// <summary>Whether the axis has held one value through both ticks.</summary>
    public bool Repeats(in TickReading before, int axis) => !IsChange(Range[axis]) && !IsChange(Mean[axis] - before.Mean[axis]);
}
