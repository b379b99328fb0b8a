using System.Numerics;

namespace BsnCloud.Recognition.Signals;

/// <summary>Directions are unit vectors, and the angle between two is compared by its cosine, their dot product.</summary>
internal static class Directions
{
    /// <summary>The resolution of a frame's samples.</summary>
    private const float LeastLength = 1e-3f;

    /// <summary>The direction of a reading; zero for one too small to have any.</summary>
    public static Vector3 Unit(this Vector3 vector)
    {
        var length = vector.Length();
        return length > LeastLength ? vector / length : Vector3.Zero;
    }

    public static float Cos(double degrees) => (float)Math.Cos(double.DegreesToRadians(degrees));
}
