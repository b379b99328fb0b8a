using BsnCloud.Api.Subjects;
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
    IReadOnlyList<string> MissingNodes)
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
        status.MissingNodes);
}

/// <summary>The hub's <c>heartbeat</c>.</summary>
/// <param name="Database">Whether the database answers.</param>
/// <param name="Workers">Whether any worker is decoding. Without one, no alert is raised.</param>
/// <param name="LagSeconds">How far the slowest worker is behind.</param>
internal sealed record Heartbeat(DateTimeOffset ServerTime, bool Database, bool Workers, double LagSeconds);
