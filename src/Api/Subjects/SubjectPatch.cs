using System.Text.Json.Serialization;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Subjects;

/// <summary>A new subject, or the fields to change. A list is replaced whole; <see cref="Monitoring"/> is merged.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed class SubjectPatch : Patch
{
    private const int MaxIdentifiers = 20;

    public string? Id { get; set => field = Sent(value); }

    public string? Name { get; set => field = Sent(value); }

    public string? TimeZone { get; set => field = Sent(value); }

    public Guid? Ward { get; set => field = Sent(value); }

    public string? Room { get; set => field = Sent(value); }

    public IReadOnlyList<SubjectIdentifier>? Identifiers { get; set => field = Sent(value); }

    public string? Decoder { get; set => field = Sent(value); }

    public string? Mounting { get; set => field = Sent(value); }

    public IReadOnlyList<NodeSetup>? Nodes { get; set => field = Sent(value); }

    public MonitoringPatch? Monitoring { get; set => field = Sent(value); }

    public static string IdOf(string? id) =>
        FrameRules.CheckName(id ?? "", "id") is { } problem ? throw new InputException(problem)
        : id is "." or ".." || id!.AsSpan().ContainsAny('/', '\\') || id != id!.Trim()
            ? throw new InputException(
                "'id' is used in addresses, so it may not hold a slash, start or end with a space, or be '.' or '..'.")
        : id;

    /// <summary>Whether this would change who the person is, who sees them, or how they are decoded.</summary>
    public bool NeedsAdmin(Subject subject) =>
        (Has(nameof(Id)) && Id != subject.Id)
        || (Has(nameof(Name)) && Name != subject.Name)
        || (Has(nameof(TimeZone)) && TimeZone != subject.TimeZone)
        || (Has(nameof(Ward)) && Ward != subject.WardId)
        || (Has(nameof(Decoder)) && Decoder != subject.Decoder)
        || (Has(nameof(Identifiers)) && !subject.Identifiers.SequenceEqual(Identifiers ?? []));

    public void ApplyTo(Subject subject)
    {
        subject.Id = Has(nameof(Id)) ? IdOf(Id) : subject.Id;
        subject.Name = Has(nameof(Name)) ? Field.Text(Name, "name") : subject.Name;
        subject.TimeZone = Has(nameof(TimeZone)) ? ZoneOf(TimeZone) : subject.TimeZone;
        subject.WardId = Has(nameof(Ward)) ? Ward : subject.WardId;
        subject.Room = Has(nameof(Room)) ? Field.OptionalText(Room, "room", longest: 60) : subject.Room;
        subject.Identifiers = Has(nameof(Identifiers)) ? IdentifiersOf(Identifiers ?? []) : subject.Identifiers;
        subject.Mounting = Has(nameof(Mounting)) ? MountingOf(Mounting ?? "body") : subject.Mounting;
        subject.Nodes = Has(nameof(Nodes)) ? NodesOf(Nodes ?? []) : subject.Nodes;
        subject.Monitoring = Has(nameof(Monitoring)) ? Monitoring?.Over(subject.Monitoring) ?? new() : subject.Monitoring;
        if (Has(nameof(Decoder)) && Field.OneOf(Decoder ?? DecoderName.Default, "decoder", DecoderName.All) is var decoder
            && decoder != subject.Decoder)
        {
            // A person's own model belongs to the decoder that it was made for.
            (subject.Decoder, subject.ModelVersion) = (decoder, null);
        }
    }

    private static string ZoneOf(string? name) =>
        name is null ? "UTC"
        : TimeZoneInfo.TryFindSystemTimeZoneById(Field.Text(name, "timeZone", longest: 64), out var zone) && zone.HasIanaId ? zone.Id
        : throw new InputException($"'timeZone' must be an IANA zone such as Europe/Berlin; '{name}' is not one.");

    private static string MountingOf(string text)
    {
        var mounting = Field.Text(text, "mounting").Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        _ = Domain.Body.Mounting.Parse(mounting);
        return mounting;
    }

    private static SubjectIdentifier[] IdentifiersOf(IReadOnlyList<SubjectIdentifier?> identifiers) => identifiers.Count > MaxIdentifiers
        ? throw new InputException($"'identifiers' may have at most {MaxIdentifiers} items.")
        : [.. identifiers.Select(given => new SubjectIdentifier(SystemOf(given?.System),
            Field.Text(given?.Value, "identifiers.value"))).Distinct()];

    private static string SystemOf(string? text) =>
        Field.Text(text, "identifiers.system") is var system && Uri.IsWellFormedUriString(system, UriKind.Absolute)
            ? system
            : throw new InputException("'identifiers.system' must be a URI such as https://hospital.example/mrn or urn:oid:1.2.3.4.5.");

    private static List<NodeSetup> NodesOf(IReadOnlyList<NodeSetup?> given)
    {
        if (given.Count > FrameRules.MaxNodes)
        {
            throw new InputException($"'nodes' may have at most {FrameRules.MaxNodes} items.");
        }

        var nodes = given.Select(setup => new NodeSetup(
            Field.Text(setup?.Node, "nodes.node", FrameRules.MaxNameLength),
            Placement.Require(Field.Text(setup!.Placement, "nodes.placement")),
            string.IsNullOrWhiteSpace(setup.Mounting) ? null : MountingOf(setup.Mounting))).ToList();
        return nodes.CountBy(setup => setup.Node).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InputException($"'nodes' has the node '{twice}' twice.")
            : nodes;
    }
}
