using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules;

/// <summary>Something that calls for an alert. While it lasts its kind, time and node stay the same, and so does the alert's id.</summary>
/// <param name="SubjectKey">Null for a condition of a whole gateway.</param>
/// <param name="Cause">A plain sentence that holds no patient's name.</param>
internal sealed record Condition(Guid OrganizationId, int? SubjectKey, string Kind, MeasuredTime At, string Priority, string Cause)
{
    public string? Node { get; init; }

    /// <summary>For an event that is noticed long after it happened.</summary>
    public bool IsLate { get; init; }

    public Outage? Outage { get; init; }

    public AlertTopic Topic => AlertTopic.Of(SubjectKey, Kind, Node, At);

    /// <summary>A condition whose alert ended by itself, and which is back with the same time, gets the next round's id.</summary>
    public Guid AlertId(int round)
    {
        if (Outage is not null)
        {
            return Outage.NoticeId;
        }

        var source = round == 0 ? Node : FormattableString.Invariant($"{Node} {round}");
        return Alert.IdOf(SubjectKey, Kind, At, source);
    }
}

/// <summary>What an alert is about. A kind that ends by itself has one unresolved alert for each topic.</summary>
internal readonly record struct AlertTopic(int? SubjectKey, string Kind, string? Node = null, MeasuredTime? Onset = null)
{
    public static AlertTopic Of(Alert alert) => Of(alert.SubjectKey, alert.Kind, alert.Node, MeasuredTime.From(alert.At));

    public static AlertTopic Of(int? subjectKey, string kind, string? node, MeasuredTime at) =>
        new(subjectKey, kind, node, AlertRules.Find(kind)?.IsNewWithEachOnset == true ? at : null);
}

/// <summary>The people whom one notice about a gateway stands for.</summary>
internal sealed record Outage(Guid NoticeId, Guid? GatewayId, IReadOnlyList<int> SubjectKeys);
