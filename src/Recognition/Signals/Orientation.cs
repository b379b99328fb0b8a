using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Recognition.Signals;

/// <summary>Turns a node's readings into the body frame, as far as that is known.</summary>
/// <param name="HasHeading">Without it, forward is some direction at a right angle to up.</param>
internal readonly record struct Orientation(Vector3 Forward, Vector3 Left, Vector3 Up, bool HasUp, bool HasHeading)
{
    public static Orientation Unknown { get; } = new(Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, false, false);

    public Matrix4x4 Matrix => new(
        Forward.X, Left.X, Up.X, 0,
        Forward.Y, Left.Y, Up.Y, 0,
        Forward.Z, Left.Z, Up.Z, 0,
        0, 0, 0, 1);

    public static Orientation Of(Mounting mounting) => mounting switch
    {
        { Up: { } up, Forward: { } forward, Left: { } left } => new(forward, left, up, true, true),
        { Up: { } up } => Unknown.WithUp(up),
        _ => Unknown,
    };

    /// <summary>Turns as little as it can, so that a better estimate of up does not look like a turn in bed.</summary>
    public Orientation WithUp(Vector3 up)
    {
        var forward = Mounting.Across(Math.Abs(Vector3.Dot(Forward, up)) < 0.9f ? Forward : Left, up);
        return new Orientation(forward, Vector3.Cross(up, forward), up, true, false);
    }

    public Vector3 ToBody(Vector3 reading) => new(Vector3.Dot(reading, Forward), Vector3.Dot(reading, Left), Vector3.Dot(reading, Up));
}
