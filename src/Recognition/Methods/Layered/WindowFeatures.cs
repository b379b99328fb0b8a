using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>The paper's features of one window of one node, in g and in the body frame.</summary>
/// <param name="Deviation">The root of the three axes' variance: tells stable from delicate, medium and intense motion.</param>
/// <param name="Range">The widest axis's maximum minus its minimum: tells a single jolt, which the variance thins out, from calm.</param>
/// <param name="Mean">Gravity: tells the stable states apart.</param>
internal readonly record struct WindowFeatures(float Deviation, float Range, Vector3 Mean)
{
    /// <param name="window">At 50 Hz. Each pair is averaged into one of the paper's samples.</param>
    public static WindowFeatures Of(ReadOnlySpan<Vector4> window, Orientation orientation)
    {
        var least = new Vector3(float.MaxValue);
        var most = new Vector3(float.MinValue);
        var sum = Vector3.Zero;
        var squares = Vector3.Zero;
        for (var i = 0; i < window.Length; i += 2)
        {
            var sample = orientation.ToBody((window[i] + window[i + 1]).AsVector3() / 2);
            least = Vector3.Min(least, sample);
            most = Vector3.Max(most, sample);
            sum += sample;
            squares += sample * sample;
        }

        var mean = sum * 2 / window.Length;
        var meanSquare = squares * 2 / window.Length;
        var variance = Vector3.Sum(meanSquare - (mean * mean));
        var range = most - least;
        return new WindowFeatures(
            Deviation: MathF.Sqrt(Math.Max(0, variance)),
            Range: Math.Max(range.X, Math.Max(range.Y, range.Z)),
            Mean: mean);
    }
}
