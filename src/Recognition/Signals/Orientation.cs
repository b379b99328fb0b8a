using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Recognition.Signals;

/// <summary>How much is known of the way that a node is turned.</summary>
internal enum KnownAxes
{
    None,

    /// <summary>Forward is just some direction at a right angle to up.</summary>
    Up,
    UpAndHeading,
}

/// <summary>Turns a node's readings into the body frame (x forward, y left, z up), as far as that is known.</summary>
internal readonly record struct Orientation(Vector3 Forward, Vector3 Left, Vector3 Up, KnownAxes Known)
{
    /// <summary>The cosine above which an axis is too near up to give a steady direction across it.</summary>
    private const float NearlyParallel = 0.9f;

    public static Orientation Unknown { get; } = new(Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, KnownAxes.None);

    public bool HasUp => Known != KnownAxes.None;

    public bool HasHeading => Known == KnownAxes.UpAndHeading;

    public Matrix4x4 Matrix => new(
        Forward.X, Left.X, Up.X, 0,
        Forward.Y, Left.Y, Up.Y, 0,
        Forward.Z, Left.Z, Up.Z, 0,
        0, 0, 0, 1);

    public static Orientation Of(Mounting mounting) => mounting switch
    {
        { Up: { } up, Forward: { } forward, Left: { } left } => new(forward, left, up, KnownAxes.UpAndHeading),
        { Up: { } up } => Unknown.WithUp(up),
        _ => Unknown,
    };

    /// <summary>Turns as little as it can, so that a better estimate of up does not look like a turn in bed.</summary>
    public Orientation WithUp(Vector3 up)
    {
        var guide = Math.Abs(Vector3.Dot(Forward, up)) < NearlyParallel ? Forward : Left;
        var forward = Mounting.Across(guide, up);
        return new Orientation(forward, Vector3.Cross(up, forward), up, KnownAxes.Up);
    }

    public Vector3 ToBody(Vector3 reading) => new(Vector3.Dot(reading, Forward), Vector3.Dot(reading, Left), Vector3.Dot(reading, Up));
}
