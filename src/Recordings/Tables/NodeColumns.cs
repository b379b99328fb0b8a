namespace BsnCloud.Recordings;

/// <summary>The columns of one node's x, y and z.</summary>
/// <param name="Name">Empty for the one sensor of a vendor's file.</param>
public sealed record NodeColumns(string Name, int[] Acceleration, int[]? Rotation)
{
    /// <summary>Assumed for a sensor without a name.</summary>
    internal const string UsualPlacement = "waist";
}
