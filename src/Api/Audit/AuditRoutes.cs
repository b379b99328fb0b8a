using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Storage;
using BsnCloud.Storage.Audit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Audit;

internal sealed record AuditView(
    Guid Id, DateTimeOffset At, string Actor, string Action, string? Subject, string? Detail, int? Status, string? Address)
{
    public static AuditView Of(AuditEntry entry) =>
        new(entry.Id, entry.At, entry.Actor, entry.Action, entry.Subject, entry.Detail, entry.Status, entry.Address);
}

internal static class AuditRoutes
{
    public static void MapAudit(this RouteGroupBuilder api) =>
        api.MapGet("/audit", SearchAsync).WithTags("Administration").Named("SearchAudit", "Search the audit log, newest first")
            .WithDescription("'actor' and 'action' match any part, in any letter case; 'subject' is an exact id.");

    private static async Task<Page<AuditView>> SearchAsync(
        Caller caller,
        BsnDb db,
        [AsParameters] RangeQuery range,
        [AsParameters] PageQuery page,
        string? actor,
        string? subject,
        string? action,
        CancellationToken cancellation)
    {
        var (from, to) = range.Open();
        var entries = db.Set<AuditEntry>().AsNoTracking()
            .Where(entry => entry.OrganizationId == caller.OrganizationId && entry.At >= from && entry.At < to)
            .WhereGiven(subject, entry => entry.Subject == subject)
            .WhereContains(actor, entry => entry.Actor)
            .WhereContains(action, entry => entry.Action);
        if (page.After<TimePosition>() is { } after)
        {
            entries = entries.Where(entry => entry.At <= after.At && (entry.At < after.At || entry.Id < after.Id));
        }

        var newestFirst = entries.OrderByDescending(entry => entry.At).ThenByDescending(entry => entry.Id);
        var found = await page.ReadAsync(newestFirst, entry => new TimePosition(entry.At, entry.Id), cancellation);
        return found.Select(AuditView.Of);
    }
}
