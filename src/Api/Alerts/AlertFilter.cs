using System.ComponentModel;
using BsnCloud.Alerting.Rules;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Alerts;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Alerts;

/// <summary>The query that picks alerts. Bind it with <c>[AsParameters]</c>.</summary>
internal sealed record AlertFilter(
    [FromQuery(Name = "subject")][property: Description("A subject's id. Gateway notices that cover it count too.")] string? Subject,
    [FromQuery(Name = "ward")] Guid? Ward,
    [FromQuery(Name = "state")][property: Description("Any of open, acknowledged and resolved, with commas between.")] string? State,
    [FromQuery(Name = "kind")][property: Description("Alert kinds, with commas between.")] string? Kind)
{
    /// <summary>The caller's alerts whose event lies in the range. A subject or ward that the caller may not see answers 404.</summary>
    public async Task<IQueryable<Alert>> ApplyAsync(Caller caller, TimeRange range, CancellationToken cancellation)
    {
        var (from, to) = range;
        var states = Field.AnyOf(State, "state", AlertState.Open, AlertState.Acknowledged, AlertState.Resolved)?.ToList();
        var kinds = Field.AnyOf(Kind, "kind", AlertRules.Kinds)?.ToList();
        var alerts = caller.Alerts.AsNoTracking()
            .Where(alert => alert.At >= from && alert.At < to)
            .WhereGiven(states, alert => states!.Contains(alert.State))
            .WhereGiven(kinds, alert => kinds!.Contains(alert.Kind));

        if (!string.IsNullOrEmpty(Subject))
        {
            var key = (await caller.FindSubjectAsync(Subject, cancellation)).Key;
            alerts = alerts.Where(alert => alert.SubjectKey == key || (alert.SubjectKey == null
                && alert.Covers.Any(cover => cover.SubjectKey == key && (!cover.HasLeft || alert.State == AlertState.Resolved))));
        }

        if (Ward is { } ward)
        {
            await caller.FindWardAsync(ward, cancellation);
            alerts = alerts.About(caller.Subjects.Where(subject => subject.WardId == ward));
        }

        return alerts;
    }
}
