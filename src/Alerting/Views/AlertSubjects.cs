using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Alerting.Views;

/// <summary>The people whom some alerts are about, read in one query.</summary>
public sealed class AlertSubjects(Dictionary<int, Subject> byKey)
{
    public static async Task<AlertSubjects> ReadAsync(
        IQueryable<Subject> subjects, IEnumerable<Alert> alerts, CancellationToken cancellation)
    {
        var keys = alerts.SelectMany(KeysOf).Distinct().ToList();
        return new AlertSubjects(
            await subjects.AsNoTracking().Where(subject => keys.Contains(subject.Key))
                .ToDictionaryAsync(subject => subject.Key, cancellation));
    }

    public IReadOnlyList<Subject> Of(Alert alert) => [.. KeysOf(alert).Select(byKey.GetValueOrDefault).OfType<Subject>()];

    public AlertView ViewOf(Alert alert) => AlertView.Of(alert, Of(alert));

    /// <summary>A standing notice names those who are still silent. A resolved one is the record of all who were.</summary>
    private static IEnumerable<int> KeysOf(Alert alert)
    {
        if (alert.SubjectKey is { } key)
        {
            return [key];
        }

        return alert.Covers.Where(cover => !cover.HasLeft || alert.State == AlertState.Resolved).Select(cover => cover.SubjectKey);
    }
}
