namespace BsnCloud.Recognition.Postures;

/// <summary>Which <see cref="PostureNetwork"/> reads a node.</summary>
internal enum NetworkKind
{
    Trunk,
    Thigh,

    /// <summary>For a node of which only the up direction is known.</summary>
    TrunkAnyHeading,
    ThighAnyHeading,

    /// <summary>Tells rest, walking and running on any limb, turned any way.</summary>
    Motion,
}
