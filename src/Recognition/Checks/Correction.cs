using System.Numerics;

namespace BsnCloud.Recognition.Checks;

/// <summary>Turns a reading into the true acceleration.</summary>
/// <param name="Offset">In g, added after the gain.</param>
internal readonly record struct Correction(Vector3 Gain, Vector3 Offset)
{
    public static Correction None { get; } = new(Vector3.One, Vector3.Zero);

    public Vector3 Apply(Vector3 reading) => (reading * Gain) + Offset;
}
