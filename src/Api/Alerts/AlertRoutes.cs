using System.Text.Json.Serialization;
using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Alerting.Views;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Alerts;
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
        var subjects = await AlertSubjects.ReadAsync(caller.Subjects, found.Items, cancellation);
        return found.Select(subjects.ViewOf);
    }

    private static async Task<IResult> ExportAsync(
        Caller caller, [AsParameters] AlertFilter filter, [AsParameters] RangeQuery range, CancellationToken cancellation)
    {
        var alerts = await filter.ApplyAsync(caller, range.Open(), cancellation);
        return Csv.Download("alerts.csv", csv => csv.WriteAlertsAsync(alerts, caller.Subjects, cancellation), cancellation);
    }

    private static async Task<AlertStatistics> CountAsync(
        Caller caller, [AsParameters] AlertFilter filter, [AsParameters] RangeQuery range, CancellationToken cancellation)
    {
        var alerts = await filter.ApplyAsync(caller, range.Open(), cancellation);
        return await AlertStatistics.OfAsync(alerts, cancellation);
    }

    private static async Task<AlertView> GetAsync(Guid id, Caller caller, CancellationToken cancellation)
    {
        var alert = await caller.FindAlertAsync(id, cancellation);
        return await ViewAsync(alert, caller, cancellation);
    }

    private static async Task<AlertView> AcknowledgeAsync(Guid id, Caller caller, AlertLifeCycle lifeCycle, CancellationToken cancellation)
    {
        var visible = await caller.FindAlertAsync(id, cancellation);
        var alert = await lifeCycle.AcknowledgeAsync(visible.Id, caller.Name, cancellation) ?? throw ProblemException.NotFound("alert");
        return await ViewAsync(alert, caller, cancellation);
    }

    /// <summary>A repeat changes nothing. Another verdict on a closed alert is refused, so that nobody believes it was stored.</summary>
    private static async Task<AlertView> ResolveAsync(
        Guid id, Resolution? resolution, Caller caller, AlertLifeCycle lifeCycle, CancellationToken cancellation)
    {
        var visible = await caller.FindAlertAsync(id, cancellation);
        var outcome = resolution?.Outcome is { } given
            ? Field.OneOf(given, "outcome", AlertOutcome.Confirmed, AlertOutcome.FalseAlarm)
            : null;
        var note = Field.OptionalText(resolution?.Note, "note", longest: 2000, lines: true);
        caller.Audit(detail: outcome);

        var alert = await lifeCycle.ResolveAsync(visible.Id, caller.Name, outcome, note, cancellation)
            ?? throw ProblemException.NotFound("alert");
        var outcomeIsLost = outcome is not null && outcome != alert.Outcome;
        var noteIsLost = note is not null && note != alert.Note;
        if (outcomeIsLost || noteIsLost)
        {
            throw ProblemException.Conflict(
                $"The alert was resolved already, by {alert.ResolvedBy ?? "itself"}. Your outcome and note were not stored.");
        }

        return await ViewAsync(alert, caller, cancellation);
    }

    private static async Task<AlertView> ViewAsync(Alert alert, Caller caller, CancellationToken cancellation)
    {
        var subjects = await AlertSubjects.ReadAsync(caller.Subjects, [alert], cancellation);
        return subjects.ViewOf(alert);
    }
}
