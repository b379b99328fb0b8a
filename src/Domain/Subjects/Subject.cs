using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Subjects;

/// <summary>A monitored person.</summary>
public sealed class Subject : IRevised
{
    /// <summary>Stands in for stored nodes that cannot be read.</summary>
    public static readonly IReadOnlyList<NodeSetup> LostNodes = new List<NodeSetup>();

    /// <summary>Stands in for stored thresholds that cannot be read.</summary>
    public static readonly MonitoringSettings LostMonitoring = new();

    /// <summary>The store's own number for this person. It is never used again, even after erasure.</summary>
    public int Key { get; init; }

    public required Guid OrganizationId { get; init; }

    /// <summary>The caller's id, unique within the organization.</summary>
    public required string Id { get; set; }

    public required string Name { get; set; }

    /// <summary>An IANA zone.</summary>
    public string TimeZone { get; set; } = "UTC";

    public Guid? WardId { get; set; }

    public string? Room { get; set; }

    public IReadOnlyList<SubjectIdentifier> Identifiers { get; set; } = [];

    public string Decoder { get; set; } = DecoderName.Default;

    /// <summary>The mounting of every node that names none of its own.</summary>
    public string Mounting { get; set; } = "body";

    public IReadOnlyList<NodeSetup> Nodes { get; set; } = [];

    public IReadOnlyList<RetiredNode>? RetiredNodes { get; set; }

    /// <summary>The person's own model in use; null for the decoder's shipped one.</summary>
    public int? ModelVersion { get; set; }

    public MonitoringSettings Monitoring { get; set; } = new();

    public DateTimeOffset? PausedAt { get; set; }

    public DateTimeOffset? PausedUntil { get; set; }

    public string? PauseReason { get; set; }

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset UpdatedAt { get; set; }

    public DateTimeOffset? DischargedAt { get; set; }

    /// <summary>An erased subject stays as a blank row, so that every process learns to drop what it holds.</summary>
    public DateTimeOffset? ErasedAt { get; set; }

    /// <summary>Whether somebody has retired the node, and it has not measured anything since.</summary>
    public bool HasRetired(string node, MeasuredTime measuredAt)
    {
        if (RetiredNodes is null)
        {
            return false;
        }

        return RetiredNodes.Any(retired => retired.Node == node && measuredAt <= MeasuredTime.From(retired.LastMeasuredAt));
    }

    /// <summary>Whether stored settings could not be read, so that defaults stand in for them.</summary>
    public bool HasLostSettings() => ReferenceEquals(Nodes, LostNodes) || ReferenceEquals(Monitoring, LostMonitoring);
}

/// <summary>A node that is no longer worn.</summary>
public sealed record RetiredNode(string Node, DateTimeOffset LastMeasuredAt);

/// <summary>One of the hospital's own identifiers for a person.</summary>
public sealed record SubjectIdentifier(string System, string Value);
