using BsnCloud.Alerting.Health;
using BsnCloud.Api.Subjects;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Live;

/// <summary>The hub's <c>posture</c>. It also comes when only <paramref name="MeasuredAt"/> has moved on.</summary>
/// <param name="Posture">Null, like <paramref name="Since"/>, until the first is decided.</param>
internal sealed record PostureUpdate(
    string Subject,
    string? Posture,
    DateTimeOffset? Since,
    DateTimeOffset MeasuredAt,
    double Confidence,
    DateTimeOffset? NextTurnAt,
    IReadOnlyList<SensorView> Sensors,
    IReadOnlyList<string> MissingNodes,
    Coverage? Coverage)
{
    private const int ConfidenceDigits = 3;

    public static PostureUpdate Of(Subject subject, SubjectStatus status) => new(
        subject.Id,
        status.Posture,
        status.Posture is null ? null : status.Since.ToDateTimeOffset(),
        status.MeasuredAt.ToDateTimeOffset(),
        Math.Round(status.Confidence, ConfidenceDigits),
        TurnSchedule.NextTurnAt(subject.Monitoring, status.Care),
        SensorView.Of(subject, status),
        status.MissingNodes,
        SubjectView.CoverageOf(subject, status));
}

/// <summary>The hub's <c>heartbeat</c>.</summary>
/// <param name="Database">Whether the database answers, and refuses no frames.</param>
/// <param name="Workers">Whether workers decode every partition and run the rules.</param>
/// <param name="LagSeconds">How far the slowest worker is behind.</param>
/// <param name="Alerting">Whether a fall now would be alerted. The other two are as in <c>/health/alerting</c>.</param>
internal sealed record Heartbeat(
    DateTimeOffset ServerTime, bool Database, bool Workers, double LagSeconds, bool Alerting, string? Fault, string? Cause)
{
    public static Heartbeat Of(AlertingVerdict verdict, DateTimeOffset now) => new(
        now,
        verdict.DatabaseWorks,
        verdict.WorkersWork,
        verdict.Lag.TotalSeconds,
        Alerting: verdict.Fault is null,
        verdict.Fault?.Name,
        verdict.Fault?.Cause);
}
