using BsnCloud.Domain.Body;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Subjects;

/// <summary>The posture at <paramref name="MeasuredAt"/>, which may be long ago: freshness is for the reader to judge.</summary>
internal sealed record CurrentPosture(string Posture, DateTimeOffset Since, DateTimeOffset MeasuredAt, double Confidence);

internal sealed record PauseView(DateTimeOffset At, DateTimeOffset Until, string? Reason);

/// <summary>A node that has been heard from.</summary>
/// <param name="Placement">Null for a node that is neither mapped nor named after a placement.</param>
internal sealed record SensorView(string Node, string? Placement, DateTimeOffset MeasuredAt, double? Battery)
{
    public static IReadOnlyList<SensorView> Of(Subject subject, SubjectStatus status)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        return [.. status.Nodes.Select(node => new SensorView(node.Node, layout.PlacementOf(node.Node),
            Instant.Of(node.MeasuredAtMs), node.Battery))];
    }
}

/// <param name="Nodes">How nodes are set up. <paramref name="Sensors"/> has those that have sent.</param>
/// <param name="Pause">Null unless monitoring is paused now.</param>
/// <param name="MeasuredAt">The end of the newest signal; null before the first.</param>
/// <param name="MissingNodes">Placements that the chosen decoder needs and has not seen.</param>
/// <param name="Coverage">What the nodes that are sending can tell; null while no node is known.</param>
internal sealed record SubjectView(
    string Id,
    string Name,
    string TimeZone,
    Guid? Ward,
    string? Room,
    IReadOnlyList<SubjectIdentifier> Identifiers,
    string Decoder,
    string Mounting,
    IReadOnlyList<NodeSetup> Nodes,
    int? ModelVersion,
    MonitoringSettings Monitoring,
    PauseView? Pause,
    DateTimeOffset CreatedAt,
    DateTimeOffset? DischargedAt,
    CurrentPosture? Current,
    DateTimeOffset? MeasuredAt,
    DateTimeOffset? NextTurnAt,
    IReadOnlyList<SensorView> Sensors,
    IReadOnlyList<string> MissingNodes,
    Coverage? Coverage)
{
    public static SubjectView Of(Subject subject, SubjectStatus? status, DateTimeOffset now)
    {
        status = subject.DischargedAt is null ? status : null;
        return new SubjectView(
            subject.Id,
            subject.Name,
            subject.TimeZone,
            subject.WardId,
            subject.Room,
            subject.Identifiers,
            subject.Decoder,
            subject.Mounting,
            subject.Nodes,
            subject.ModelVersion,
            subject.Monitoring,
            subject is { PausedAt: { } at, PausedUntil: { } until } && until > now ? new PauseView(at, until, subject.PauseReason) : null,
            subject.CreatedAt,
            subject.DischargedAt,
            status?.Posture is { } posture
                ? new CurrentPosture(posture, Instant.Of(status.SinceMs), Instant.Of(status.MeasuredAtMs), Math.Round(status.Confidence, 3))
                : null,
            status is null ? null : Instant.Of(status.MeasuredAtMs),
            status is null ? null : TurnSchedule.NextTurnAt(subject.Monitoring, status.Care),
            status is null ? [] : SensorView.Of(subject, status),
            status?.MissingNodes ?? [],
            CoverageOf(subject, status));
    }

    /// <summary>A node that has gone silent while the others send covers nothing.</summary>
    private static Coverage? CoverageOf(Subject subject, SubjectStatus? status)
    {
        List<string> nodes = status is null
            ? [.. subject.Nodes.Select(setup => setup.Node)]
            : [.. status.Nodes.Where(node => status.MeasuredAtMs - node.MeasuredAtMs <= subject.Monitoring.NoDataSeconds * 1000)
                .Select(node => node.Node)];
        return nodes.Count == 0 ? null : Coverage.Of(new BodyLayout(subject.Mounting, subject.Nodes), nodes, subject.Decoder);
    }
}
