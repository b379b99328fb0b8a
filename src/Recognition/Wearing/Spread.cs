using System.Numerics;

namespace BsnCloud.Recognition.Wearing;

/// <summary>Standard deviations of a run of samples, in g.</summary>
internal static class Spread
{
    public static float OfMagnitude(ReadOnlySpan<Vector4> samples) => MathF.Sqrt(VarianceOf(samples).W);

    /// <summary>Over all three axes, so turning counts too.</summary>
    public static float OfReadings(ReadOnlySpan<Vector4> samples) => MathF.Sqrt(Vector3.Sum(VarianceOf(samples).AsVector3()));

    private static Vector4 VarianceOf(ReadOnlySpan<Vector4> samples)
    {
        var sum = Vector4.Zero;
        var squares = Vector4.Zero;
        foreach (var sample in samples)
        {
            // Measured from the first sample, so that the noise of a still node is not lost in rounding.
            var change = sample - samples[0];
            sum += change;
            squares += change * change;
        }

        var mean = sum / samples.Length;
        return Vector4.Max(Vector4.Zero, (squares / samples.Length) - (mean * mean));
    }
}
