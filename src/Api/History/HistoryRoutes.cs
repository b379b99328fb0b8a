using System.ComponentModel;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Postures;
using BsnCloud.Storage.History;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.History;

/// <summary>What every route on a subject's spans takes. Bind it with <c>[AsParameters]</c>.</summary>
internal sealed record SpanRequest([FromRoute(Name = "id")] string Id, Caller Caller, HistoryReader History, CancellationToken Cancellation)
{
    public async Task<IAsyncEnumerable<LabelledSpan>> ReadAsync(Track track, TimeRange range, SpanFilter filter, long? afterMs = null)
    {
        var subject = await Caller.FindSubjectAsync(Id, Cancellation);
        return History.SpansAsync(subject.Key, track, Math.Max(range.FromMs, afterMs ?? 0), range.ToMs, Cancellation)
            .Where(filter.ToCondition());
    }

    /// <summary>The cursor is the moment where the page ended, so late data that redraws the spans repeats and skips no time.</summary>
    public async Task<Page<LabelledSpan>> PageAsync(Track track, RangeQuery range, SpanFilter filter, PageQuery page)
    {
        var spans = await ReadAsync(track, range.Open(), filter, page.After<EndPosition>()?.EndMs);
        return page.Of(await spans.Take(page.Size + 1).ToListAsync(Cancellation), span => new EndPosition(span.EndMs));
    }

    private sealed record EndPosition(long EndMs);
}

internal static class HistoryRoutes
{
    public static void MapHistory(this RouteGroupBuilder api)
    {
        var history = api.MapGroup("/subjects/{id}").WithTags("History").RequireAuthorization(Policies.Read);
        history.MapGet("/postures", PosturesAsync).Named("ListPostures", "Postures, oldest first, cut to the range");
        history.MapGet("/postures.csv", PosturesCsvAsync).Produces<string>(contentType: Csv.MediaType)
            .Named("ExportPostures", "Postures as CSV");
        history.MapGet("/segments", SegmentsAsync).Named("ListSegments", "Bouts of activity and rest, oldest first, cut to the range");
        history.MapGet("/segments.csv", SegmentsCsvAsync).Produces<string>(contentType: Csv.MediaType)
            .Named("ExportSegments", "Bouts as CSV");
        history.MapGet("/buckets", BucketsAsync)
            .Named("ListBuckets", "Postures, activity, steps and alerts in equal steps of time from 'from'");
    }

    private static async Task<Page<PostureView>> PosturesAsync(
        [AsParameters] SpanRequest request,
        [AsParameters] RangeQuery range,
        [AsParameters] PostureFilter filter,
        [AsParameters] PageQuery page) =>
        (await request.PageAsync(Track.Posture, range, filter, page)).Select(PostureView.Of);

    private static async Task<Page<SegmentView>> SegmentsAsync(
        [AsParameters] SpanRequest request,
        [AsParameters] RangeQuery range,
        [AsParameters] SegmentFilter filter,
        [AsParameters] PageQuery page) =>
        (await request.PageAsync(Track.Bout, range, filter, page)).Select(SegmentView.Of);

    private static async Task<IResult> PosturesCsvAsync(
        [AsParameters] SpanRequest request, [AsParameters] RangeQuery range, [AsParameters] PostureFilter filter)
    {
        var spans = await request.ReadAsync(Track.Posture, range.Open(), filter);
        return Csv.Download($"{request.Id}-postures.csv", csv => csv.WritePosturesAsync(spans), request.Cancellation);
    }

    private static async Task<IResult> SegmentsCsvAsync(
        [AsParameters] SpanRequest request, [AsParameters] RangeQuery range, [AsParameters] SegmentFilter filter)
    {
        var spans = await request.ReadAsync(Track.Bout, range.Open(), filter);
        return Csv.Download($"{request.Id}-segments.csv", csv => csv.WriteSegmentsAsync(spans), request.Cancellation);
    }

    private static async Task<Page<BucketView>> BucketsAsync(
        [AsParameters] SpanRequest request,
        [AsParameters] RangeQuery query,
        TimeProvider time,
        [Description("A bucket's length: 1 to 10080 minutes, by default 60.")] int? minutes)
    {
        var subject = await request.Caller.FindSubjectAsync(request.Id, request.Cancellation);
        var range = query.Bounded(time.GetUtcNow(), usual: TimeSpan.FromDays(1), longest: TimeSpan.FromDays(366));
        var buckets = new Buckets(range, TimeSpan.FromMinutes(Field.Between(minutes ?? 60, "minutes", 1, 7 * 24 * 60)));
        return new(await buckets.FillAsync(subject.Key, request.History, request.Caller.Alerts, request.Cancellation), null);
    }
}
