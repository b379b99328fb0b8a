using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Subjects;

/// <summary>Checks the fields of a subject as they were sent, and gives them as they are stored.</summary>
internal static class SubjectFields
{
    private const int MaxIdentifiers = 20;

    public static string IdOf(string? given)
    {
        var id = given ?? "";
        if (FrameRules.CheckName(id, "id") is { } problem)
        {
            throw new InputException(problem);
        }

        var changesAPath = id is "." or ".." || id.AsSpan().ContainsAny('/', '\\');
        if (changesAPath || id != id.Trim())
        {
            throw new InputException(
                "'id' is used in addresses, so it may not hold a slash, start or end with a space, or be '.' or '..'.");
        }

        return id;
    }

    public static string ZoneOf(string? given)
    {
        if (given is null)
        {
            return "UTC";
        }

        var name = Field.Text(given, "timeZone", longest: 64);
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) || !zone.HasIanaId)
        {
            throw new InputException($"'timeZone' must be an IANA zone such as Europe/Berlin; '{given}' is not one.");
        }

        return zone.Id;
    }

    public static string MountingOf(string given)
    {
        var mounting = Field.Text(given, "mounting").Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        _ = Mounting.Parse(mounting);
        return mounting;
    }

    public static SubjectIdentifier[] IdentifiersOf(IReadOnlyList<SubjectIdentifier?> given)
    {
        if (given.Count > MaxIdentifiers)
        {
            throw new InputException($"'identifiers' may have at most {MaxIdentifiers} items.");
        }

        return [.. given.Select(IdentifierOf).Distinct()];
    }

    public static List<NodeSetup> NodesOf(IReadOnlyList<NodeSetup?> given)
    {
        if (given.Count > FrameRules.MaxNodes)
        {
            throw new InputException($"'nodes' may have at most {FrameRules.MaxNodes} items.");
        }

        var setups = given.Select(SetupOf).ToList();
        foreach (var (node, count) in setups.CountBy(setup => setup.Node))
        {
            if (count > 1)
            {
                throw new InputException($"'nodes' has the node '{node}' twice.");
            }
        }

        return setups;
    }

    private static SubjectIdentifier IdentifierOf(SubjectIdentifier? given)
    {
        var system = Field.Text(given?.System, "identifiers.system");
        if (!Uri.IsWellFormedUriString(system, UriKind.Absolute))
        {
            throw new InputException("'identifiers.system' must be a URI such as https://hospital.example/mrn or urn:oid:1.2.3.4.5.");
        }

        return new SubjectIdentifier(system, Field.Text(given?.Value, "identifiers.value"));
    }

    private static NodeSetup SetupOf(NodeSetup? given)
    {
        var node = Field.Text(given?.Node, "nodes.node", FrameRules.MaxNameLength);
        var placement = Placement.Require(Field.Text(given?.Placement, "nodes.placement"));
        var mounting = string.IsNullOrWhiteSpace(given?.Mounting) ? null : MountingOf(given.Mounting);
        return new NodeSetup(node, placement, mounting);
    }
}
