using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Access;

internal static class AlertScope
{
    /// <summary>The alerts of these subjects, and the gateway notices that stand for any of them.</summary>
    public static IQueryable<Alert> About(this IQueryable<Alert> alerts, IQueryable<Subject> subjects)
    {
        var keys = subjects.Select(subject => subject.Key);
        return alerts.Where(alert => alert.SubjectKey != null
            ? keys.Contains(alert.SubjectKey.Value)
            : alert.Covers.Any(cover => keys.Contains(cover.SubjectKey)));
    }
}
