using BsnCloud.Domain.Care;

namespace BsnCloud.Domain.Subjects;

/// <summary>What the live decoder last knew of a subject. All times are measured time, in Unix milliseconds.</summary>
/// <param name="MeasuredAtMs">The end of the newest signal.</param>
/// <param name="Posture">Null until the first is decided.</param>
/// <param name="GatewayId">The key that sent the newest frame.</param>
/// <param name="MissingNodes">Placements that the chosen decoder needs and has not seen.</param>
public sealed record SubjectStatus(
    int SubjectKey,
    long MeasuredAtMs,
    string? Posture,
    long SinceMs,
    float Confidence,
    Guid GatewayId,
    IReadOnlyList<NodeStatus> Nodes,
    IReadOnlyList<string> MissingNodes,
    CareFacts Care);

/// <param name="LowSinceMs">Since when its battery has been below the subject's limit.</param>
/// <param name="UnwornSinceMs">Since when it has counted as taken off.</param>
public sealed record NodeStatus(string Node, long MeasuredAtMs, double? Battery, long? LowSinceMs = null, long? UnwornSinceMs = null);
