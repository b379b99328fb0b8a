using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Alerts;

/// <summary>A detected fall.</summary>
/// <param name="At">The impact, in measured time.</param>
/// <param name="DecidedAt">The end of the signal that had been read when it was decided.</param>
/// <param name="Direction"><c>forward</c>, <c>backward</c>, <c>left</c>, <c>right</c> or <c>down</c>; null while the mounting is not
/// known.</param>
/// <param name="ImpactG">Null for a fall that was read from a sequence of postures.</param>
public sealed record Fall(
    MeasuredTime At, MeasuredTime DecidedAt, double? ImpactG, string? Direction, string? PostureBefore, double Confidence)
{
    /// <summary>Why it could not be judged in full, as a sentence for the nurse; null for a fall that was.</summary>
    public string? Doubt { get; init; }

    /// <summary>How much later <see cref="At"/> is than the date that the device gave the impact.</summary>
    public long ClockErrorMs { get; init; }
}
