namespace BsnCloud.Domain.Care;

/// <summary>What the time-based alert rules need to know of a subject's recent past, in measured time.</summary>
public sealed record CareFacts
{
    public long? LastTurnAtMs { get; init; }
}
