namespace BsnCloud.Domain.Body;

/// <summary>Where each of a subject's nodes is worn, and how it is turned.</summary>
/// <param name="Mounting">For every node that names none of its own.</param>
public sealed record BodyLayout(string Mounting, IReadOnlyList<NodeSetup> Nodes)
{
    public static BodyLayout Default { get; } = new("body", []);

    /// <summary>Null for a node that is neither mapped nor named after a placement.</summary>
    public string? PlacementOf(string node)
    {
        if (SetupOf(node)?.Placement is { } mapped)
        {
            return mapped;
        }

        var isNamedAfterPlacement = Placement.SiteOf(node) is not null;
        return isNamedAfterPlacement ? node.ToLowerInvariant() : null;
    }

    /// <summary>Whether the node is worn where falls are found.</summary>
    public bool IsOnTrunk(string node) => SiteOf(node)?.IsTrunk() == true;

    public Site? SiteOf(string node) => Placement.SiteOf(PlacementOf(node));

    public string MountingOf(string node) => SetupOf(node)?.Mounting ?? Mounting;

    private NodeSetup? SetupOf(string node) => Nodes.FirstOrDefault(setup => setup.Node == node);
}
