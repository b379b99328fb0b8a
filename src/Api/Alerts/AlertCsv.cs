using BsnCloud.Alerting.Views;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Alerts;

internal static class AlertCsv
{
    private const int PageSize = 1000;

    /// <summary>Writes the alerts oldest first, a page at a time.</summary>
    public static async Task WriteAlertsAsync(
        this Csv csv, IQueryable<Alert> alerts, IQueryable<Subject> visible, CancellationToken cancellation)
    {
        await csv.RowAsync(
            "id", "subject", "name", "room", "kind", "priority", "state", "at", "raisedAt", "late", "cause", "node", "impactG", "direction",
            "postureBefore", "gotUpAt", "escalationLevel", "acknowledgedAt", "acknowledgedBy", "resolvedAt", "resolvedBy",
            "outcome", "note");
        var rest = alerts;
        while (true)
        {
            var page = await rest.AsNoTracking().Include(alert => alert.Covers)
                .OrderBy(alert => alert.RaisedAt).ThenBy(alert => alert.Id).Take(PageSize).ToListAsync(cancellation);
            var subjects = await AlertSubjects.ReadAsync(visible, page, cancellation);
            foreach (var alert in page)
            {
                await csv.WriteAlertAsync(subjects.ViewOf(alert));
            }

            if (page.Count < PageSize)
            {
                return;
            }

            var lastRaisedAt = page[^1].RaisedAt;
            var lastId = page[^1].Id;
            rest = alerts.Where(alert => alert.RaisedAt >= lastRaisedAt && (alert.RaisedAt > lastRaisedAt || alert.Id > lastId));
        }
    }

    private static async Task WriteAlertAsync(this Csv csv, AlertView view)
    {
        csv.Add(view.Id.ToString()).Add(view.Subject ?? string.Join(' ', view.Subjects)).Add(view.SubjectName).Add(view.Room);
        csv.Add(view.Kind).Add(view.Priority).Add(view.State).Add(view.At).Add(view.RaisedAt).Add(view.Late ? "true" : "false");
        csv.Add(view.Cause).Add(view.Node).Add(view.ImpactG).Add(view.Direction).Add(view.PostureBefore).Add(view.GotUpAt);
        csv.Add(view.EscalationLevel).Add(view.AcknowledgedAt).Add(view.AcknowledgedBy);
        csv.Add(view.ResolvedAt).Add(view.ResolvedBy).Add(view.Outcome).Add(view.Note);
        await csv.EndRowAsync();
    }
}
