namespace BsnCloud.Recordings;

internal enum Quantity
{
    Acceleration,
    Rotation,
    AccelerationWithoutGravity,

    /// <summary>Has axes but is not used, such as a magnetic field.</summary>
    Other,
}

/// <summary>A column that holds one axis of a sensor.</summary>
/// <param name="Node">Empty when the name gives none.</param>
/// <param name="Axis"><c>x</c>, <c>y</c> or <c>z</c>.</param>
internal sealed record AxisColumn(string Node, Quantity Quantity, char Axis, int Column);
