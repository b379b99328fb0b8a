using System.Text.Json.Serialization;
using BsnCloud.Alerting.Views;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Live;
using BsnCloud.Domain.Alerts;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Alerts;

/// <param name="Outcome"><c>confirmed</c> or <c>false_alarm</c>.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Resolution(string? Outcome = null, string? Note = null);

internal static class AlertRoutes
{
    private const int Attempts = 10;

    public static void MapAlerts(this RouteGroupBuilder api)
    {
        var alerts = api.MapGroup("/alerts").WithTags("Alerts").RequireAuthorization(Policies.Read);
        alerts.MapGet("", ListAsync).Named("ListAlerts", "Alerts, the newest raised first");
        alerts.MapGet("/statistics", CountAsync).Named("GetAlertStatistics", "Time to acknowledge and false alarms");
        alerts.MapGet("/{id:guid}", GetAsync).Named("GetAlert", "One alert");
        api.MapGet("/alerts.csv", ExportAsync).WithTags("Alerts").RequireAuthorization(Policies.Read)
            .Produces<string>(contentType: Csv.MediaType)
            .Named("ExportAlerts", "Alerts as CSV, oldest first");

        var care = alerts.MapGroup("/{id:guid}").RequireAuthorization(Policies.Care);
        care.MapPost("/acknowledge", AcknowledgeAsync)
            .Named("AcknowledgeAlert", "Say that somebody is going; the first to do so is recorded");
        care.MapPost("/resolve", ResolveAsync).Named("ResolveAlert", "Close an alert, with its outcome and a note");
    }

    private static async Task<Page<AlertView>> ListAsync(
        Caller caller,
        [AsParameters] AlertFilter filter,
        [AsParameters] RangeQuery range,
        [AsParameters] PageQuery page,
        CancellationToken cancellation)
    {
        var alerts = await filter.ApplyAsync(caller, range.Open(), cancellation);
        if (page.After<TimePosition>() is { } after)
        {
            alerts = alerts.Where(alert => alert.RaisedAt <= after.At && (alert.RaisedAt < after.At || alert.Id < after.Id));
        }

        var found = await page.ReadAsync(
            alerts.Include(alert => alert.Covers).OrderByDescending(alert => alert.RaisedAt).ThenByDescending(alert => alert.Id),
            alert => new TimePosition(alert.RaisedAt, alert.Id),
            cancellation);
        return found.Select((await AlertSubjects.ReadAsync(caller.Subjects, found.Items, cancellation)).ViewOf);
    }

    private static async Task<IResult> ExportAsync(
        Caller caller, [AsParameters] AlertFilter filter, [AsParameters] RangeQuery range, CancellationToken cancellation)
    {
        var alerts = await filter.ApplyAsync(caller, range.Open(), cancellation);
        return Csv.Download("alerts.csv", csv => csv.WriteAlertsAsync(alerts, caller.Subjects, cancellation), cancellation);
    }

    private static async Task<AlertStatistics> CountAsync(
        Caller caller, [AsParameters] AlertFilter filter, [AsParameters] RangeQuery range, CancellationToken cancellation) =>
        await AlertStatistics.OfAsync(await filter.ApplyAsync(caller, range.Open(), cancellation), cancellation);

    private static async Task<AlertView> GetAsync(Guid id, Caller caller, CancellationToken cancellation) =>
        await ViewAsync(await caller.FindAlertAsync(id, cancellation), caller, cancellation);

    private static Task<AlertView> AcknowledgeAsync(
        Guid id, Caller caller, BsnDb db, Changes changes, TimeProvider time, CancellationToken cancellation) =>
        ChangeAsync(id, alert => alert.Acknowledge(caller.Name, time.GetUtcNow()), caller, db, changes, cancellation);

    private static Task<AlertView> ResolveAsync(
        Guid id, Resolution? resolution, Caller caller, BsnDb db, Changes changes, TimeProvider time, CancellationToken cancellation) =>
        ChangeAsync(id, alert => Resolve(alert, resolution, caller, time.GetUtcNow()), caller, db, changes, cancellation);

    /// <summary>A repeat changes nothing. Another verdict on a closed alert is refused, so that nobody believes it was stored.</summary>
    private static bool Resolve(Alert alert, Resolution? resolution, Caller caller, DateTimeOffset now)
    {
        var outcome = resolution?.Outcome is { } given
            ? Field.OneOf(given, "outcome", AlertOutcome.Confirmed, AlertOutcome.FalseAlarm)
            : null;
        var note = Field.OptionalText(resolution?.Note, "note", longest: 2000, lines: true);
        caller.Audit(detail: outcome);
        var changed = alert.Resolve(caller.Name, outcome, note, now);
        return (outcome ?? alert.Outcome) == alert.Outcome && (note ?? alert.Note) == alert.Note
            ? changed
            : throw ProblemException.Conflict(
                $"The alert was resolved already, by {alert.ResolvedBy ?? "itself"}. Your outcome and note were not stored.");
    }

    private static async Task<AlertView> ChangeAsync(
        Guid id, Func<Alert, bool> change, Caller caller, BsnDb db, Changes changes, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var alert = await caller.FindAlertAsync(id, cancellation);
            db.Attach(alert);
            try
            {
                if (change(alert))
                {
                    await db.SaveChangesAsync(cancellation);
                    changes.OfAlert(alert);
                }

                return await ViewAsync(alert, caller, cancellation);
            }
            catch (DbUpdateConcurrencyException) when (attempt < Attempts)
            {
                // A colleague or an escalation came first: decide again on what is stored now.
                db.ChangeTracker.Clear();
            }
        }
    }

    private static async Task<AlertView> ViewAsync(Alert alert, Caller caller, CancellationToken cancellation) =>
        (await AlertSubjects.ReadAsync(caller.Subjects, [alert], cancellation)).ViewOf(alert);
}
