using System.Numerics;

namespace BsnCloud.Recognition.Signals;

internal static class Directions
{
    /// <summary>The direction of a reading; zero for one too small to have any.</summary>
    public static Vector3 Unit(this Vector3 vector) => vector.Length() is var length and > 1e-3f ? vector / length : Vector3.Zero;

    public static float Cos(double degrees) => (float)Math.Cos(double.DegreesToRadians(degrees));

    public static void Write(this BinaryWriter writer, Vector3 vector)
    {
        writer.Write(vector.X);
        writer.Write(vector.Y);
        writer.Write(vector.Z);
    }

    public static Vector3 ReadVector(this BinaryReader reader) => new(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle());

    public static void WriteValues<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged => writer.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values));

    public static void ReadValues<T>(this BinaryReader reader, Span<T> values)
        where T : unmanaged => reader.ReadExactly(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values));
}
