using System.Numerics;

namespace BsnCloud.Recognition;

/// <summary>How far a run of samples ranges: its peak, and its standard deviations, in g.</summary>
internal static class SampleSpread
{
    public static float HighestG(ReadOnlySpan<Vector4> samples)
    {
        var highest = 0f;
        foreach (var sample in samples)
        {
            highest = Math.Max(highest, sample.W);
        }

        return highest;
    }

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
