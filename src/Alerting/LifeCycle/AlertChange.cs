using BsnCloud.Domain.Alerts;

namespace BsnCloud.Alerting.LifeCycle;

/// <summary>One step that the rules want an alert to take. <see cref="AlertLifeCycle"/> carries it out.</summary>
internal abstract record AlertChange(Alert Alert)
{
    public sealed record Raise(Alert Alert) : AlertChange(Alert);

    public sealed record Reword(Alert Alert, string Cause, string Priority) : AlertChange(Alert);

    public sealed record Escalate(Alert Alert, int Level, string Priority) : AlertChange(Alert);

    /// <param name="SubjectKeys">Those whom a notice about a gateway still stands for.</param>
    public sealed record Shrink(Alert Alert, IReadOnlyList<int> SubjectKeys, string Cause) : AlertChange(Alert);

    public sealed record End(Alert Alert) : AlertChange(Alert);
}
