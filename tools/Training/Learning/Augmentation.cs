using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Training.Learning;

/// <summary>What other bodies would have made of the same movement.</summary>
internal static class Augmentation
{
    /// <summary>
    /// Reads a window whose sample <paramref name="anchor"/> is the source's <paramref name="at"/>. Beyond its ends the source holds still.
    /// </summary>
    public static void Read(ReadOnlySpan<Vector3> source, float at, float speed, Span<Vector3> window, int anchor)
    {
        var edge = Math.Min(SampleTrack.PerTick, source.Length);
        for (var i = 0; i < window.Length; i++)
        {
            var position = at + ((i - anchor) * speed);
            var whole = (int)MathF.Floor(position);
            if (whole < 0)
            {
                window[i] = Mean(source[..edge]);
            }
            else if (whole + 1 >= source.Length)
            {
                window[i] = Mean(source[^edge..]);
            }
            else
            {
                window[i] = Vector3.Lerp(source[whole], source[whole + 1], position - whole);
            }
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
    /// <param name="following">The share of the way that the slow part moves towards each sample.</param>
    public static void ScaleVigour(Span<Vector3> window, float factor, float following)
    {
        var slow = Mean(window[..SampleTrack.PerTick]);
        foreach (ref var sample in window)
        {
            slow = Vector3.Lerp(slow, sample, following);
            sample = Vector3.Lerp(slow, sample, factor);
        }
    }

    public static void Transform(Span<Vector3> window, Matrix4x4 matrix)
    {
        foreach (ref var sample in window)
        {
            sample = Vector3.Transform(sample, matrix);
        }
    }

    /// <summary>The shortest rotation between two unit vectors; none when they are too nearly in line to have an axis.</summary>
    public static Matrix4x4 Turning(Vector3 from, Vector3 to)
    {
        const float leastSine = 1e-4f;
        var axis = Vector3.Cross(from, to);
        var angle = MathF.Acos(Math.Clamp(Vector3.Dot(from, to), -1, 1));
        return axis.Length() > leastSine ? Matrix4x4.CreateFromAxisAngle(axis.Unit(), angle) : Matrix4x4.Identity;
    }
}
