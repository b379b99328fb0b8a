using BsnCloud.Domain.Body;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Subjects;

/// <summary>The posture at <paramref name="MeasuredAt"/>, which may be long ago: freshness is for the reader to judge.</summary>
internal sealed record CurrentPosture(string Posture, DateTimeOffset Since, DateTimeOffset MeasuredAt, double Confidence);

internal sealed record PauseView(DateTimeOffset At, DateTimeOffset Until, string? Reason);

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
        var live = subject.DischargedAt is null ? status : null;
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
            PauseOf(subject, now),
            subject.CreatedAt,
            subject.DischargedAt,
            Current: PostureOf(live),
            MeasuredAt: live?.MeasuredAt.ToDateTimeOffset(),
            NextTurnAt: live is null ? null : TurnSchedule.NextTurnAt(subject.Monitoring, live.Care),
            Sensors: live is null ? [] : SensorView.Of(subject, live),
            MissingNodes: live?.MissingNodes ?? [],
            Coverage: CoverageOf(subject, live));
    }

    private static PauseView? PauseOf(Subject subject, DateTimeOffset now)
    {
        if (subject is { PausedAt: { } at, PausedUntil: { } until } && until > now)
        {
            return new PauseView(at, until, subject.PauseReason);
        }

        return null;
    }

    private static CurrentPosture? PostureOf(SubjectStatus? status)
    {
        if (status?.Posture is not { } posture)
        {
            return null;
        }

        return new CurrentPosture(
            posture, status.Since.ToDateTimeOffset(), status.MeasuredAt.ToDateTimeOffset(), Math.Round(status.Confidence, 3));
    }

    public static Coverage? CoverageOf(Subject subject, SubjectStatus? status)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        if (status is null)
        {
            // Before any signal, the nodes that are set up count.
            return subject.Nodes.Count == 0 ? null : Coverage.Of(layout, subject.Nodes.Select(setup => setup.Node), subject.Decoder);
        }

        // A node that has gone silent while the others send covers nothing, and nor does one whose signal is faulty.
        var longestSilence = TimeSpan.FromSeconds(subject.Monitoring.NoDataSeconds);
        var sending = status.Nodes
            .Where(node => status.MeasuredAt - node.MeasuredAt <= longestSilence && !subject.HasRetired(node.Node, node.MeasuredAt))
            .ToList();
        if (sending.Count == 0)
        {
            return null;
        }

        var sound = sending.Where(node => !node.Faults.Any(fault => fault.HidesFalls));
        var coverage = Coverage.Of(layout, sound.Select(node => node.Node), subject.Decoder);
        var causes = sending.SelectMany(node => node.Faults).Where(fault => fault.HidesFalls).Select(fault => fault.Cause).ToList();
        if (causes.Count == 0)
        {
            return coverage;
        }

        // What is missing is a repair, and not another sensor.
        var whenSound = Coverage.Of(layout, sending.Select(node => node.Node), subject.Decoder);
        return coverage with { Limits = [.. causes, .. whenSound.Limits] };
    }
}
