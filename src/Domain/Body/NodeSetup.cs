namespace BsnCloud.Domain.Body;

/// <summary>Where a node is worn and how it is turned. A node named after its placement, in the body frame, needs none.</summary>
/// <param name="Placement">A placement's name, such as <c>left_thigh</c>.</param>
/// <param name="Mounting">A mounting as text; null takes the subject's.</param>
public sealed record NodeSetup(string Node, string Placement, string? Mounting = null);
