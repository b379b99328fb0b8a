using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Night.Tests.Checks;

/// <summary>What the service says at one moment.</summary>
internal sealed record Screen(ReceivedTime Now, IReadOnlyList<Alert> Alerts, AlertingProgress Progress)
{
    /// <summary>Progress older than these shows that the service is unable to alert, as in <c>/health/alerting</c>.</summary>
    private static readonly TimeSpan DecodedWithin = FromSeconds(10);
    private static readonly TimeSpan RulesWithin = FromSeconds(15);

    public static bool IsAbout(Alert alert, Resident resident) =>
        alert.SubjectKey == resident.Subject.Key || alert.Covers.Exists(cover => cover.SubjectKey == resident.Subject.Key);

    /// <summary>An alert of low priority is a notice, which does not say that falls are missed.</summary>
    public static bool SaysUnprotected(Alert alert) => alert.Priority != AlertPriority.Low;

    public static string Describe(Alert alert) =>
        $"{alert.Kind} ({alert.Priority}{(alert.Late ? ", late" : "")}) of {alert.At.Text()}, raised {alert.RaisedAt.Text()}, "
        + $"ended {alert.ResolvedAt?.Text() ?? "never"}: {alert.Cause}";

    public List<Alert> TechnicalAlerts(Resident resident) =>
        [.. Alerts.Where(alert => alert.State != AlertState.Resolved && AlertRules.IsTechnical(alert.Kind) && StandsFor(alert, resident))];

    public bool IsStale(Resident resident) =>
        Now - Progress.RulesRanAt > RulesWithin || Now - Progress.DecodedUntil[Partitions.Of(resident.Subject.Key)] > DecodedWithin;

    public bool IsTold(Resident resident) => IsStale(resident) || TechnicalAlerts(resident).Exists(SaysUnprotected);

    private static bool StandsFor(Alert alert, Resident resident) =>
        IsAbout(alert, resident) && !alert.Covers.Exists(cover => cover.HasLeft && cover.SubjectKey == resident.Subject.Key);
}
