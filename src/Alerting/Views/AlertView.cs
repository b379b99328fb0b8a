using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Alerting.Views;

/// <param name="Subject">Null for a notice about a whole gateway.</param>
/// <param name="Subjects">Those whom a gateway notice stands for, as far as the caller may see them.</param>
/// <param name="Technical">Whether the alert is about the equipment and not the person.</param>
/// <param name="At">The event, in measured time.</param>
/// <param name="Late">Raised more than a minute after the event.</param>
public sealed record AlertView(
    Guid Id,
    string? Subject,
    string? SubjectName,
    string? Room,
    Guid? Ward,
    IReadOnlyList<string> Subjects,
    string Kind,
    bool Technical,
    string Priority,
    string State,
    DateTimeOffset At,
    DateTimeOffset RaisedAt,
    DateTimeOffset UpdatedAt,
    bool Late,
    string? Cause,
    string? Node,
    double? ImpactG,
    string? Direction,
    string? PostureBefore,
    DateTimeOffset? GotUpAt,
    int EscalationLevel,
    DateTimeOffset? AcknowledgedAt,
    string? AcknowledgedBy,
    DateTimeOffset? ResolvedAt,
    string? ResolvedBy,
    string? Outcome,
    string? Note)
{
    /// <param name="visible">The alert's subject, or those that it covers.</param>
    public static AlertView Of(Alert alert, IReadOnlyList<Subject> visible)
    {
        var subject = alert.SubjectKey is not null && visible.Count > 0 ? visible[0] : null;
        return new AlertView(
            alert.Id,
            subject?.Id,
            subject?.Name,
            subject?.Room,
            subject?.WardId,
            alert.SubjectKey is null ? [.. visible.Select(covered => covered.Id).Order(StringComparer.Ordinal)] : [],
            alert.Kind,
            AlertRules.IsTechnical(alert.Kind),
            alert.Priority,
            alert.State,
            alert.At,
            alert.RaisedAt,
            alert.UpdatedAt,
            alert.Late,
            alert.Cause,
            alert.Node,
            alert.ImpactG,
            alert.Direction,
            alert.PostureBefore,
            alert.GotUpAt,
            alert.EscalationLevel,
            alert.AcknowledgedAt,
            alert.AcknowledgedBy,
            alert.ResolvedAt,
            alert.ResolvedBy,
            alert.Outcome,
            alert.Note);
    }
}
