using BsnCloud.Domain.Care;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Subjects;

/// <summary>What the live decoder last knew of a subject.</summary>
/// <param name="MeasuredAt">The end of the newest signal.</param>
/// <param name="Posture">Null until the first is decided.</param>
/// <param name="GatewayId">The key that sent the newest frame.</param>
/// <param name="MissingNodes">Placements that the chosen decoder needs and has not seen.</param>
public sealed record SubjectStatus(
    int SubjectKey,
    MeasuredTime MeasuredAt,
    string? Posture,
    MeasuredTime Since,
    float Confidence,
    Guid GatewayId,
    IReadOnlyList<NodeStatus> Nodes,
    IReadOnlyList<string> MissingNodes,
    CareFacts Care)
{
    public bool IsReadable { get; private init; } = true;

    /// <summary>Stands in for a stored status that cannot be read.</summary>
    public static SubjectStatus Unreadable(int subjectKey) =>
        new(subjectKey, MeasuredTime.Zero, null, MeasuredTime.Zero, 0, Guid.Empty, [], [], new CareFacts()) { IsReadable = false };
}

/// <param name="LowSince">Since when its battery has been below the subject's limit.</param>
/// <param name="UnwornSince">Since when it has counted as taken off.</param>
public sealed record NodeStatus(
    string Node, MeasuredTime MeasuredAt, double? Battery, MeasuredTime? LowSince = null, MeasuredTime? UnwornSince = null)
{
    public IReadOnlyList<NodeFault> Faults { get; init; } = [];
}
