using System.ComponentModel;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Storage.History;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.History;

internal static class HistoryRoutes
{
    private const int UsualBucketMinutes = 60;
    private const int LongestBucketMinutes = 7 * 24 * 60;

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
        [AsParameters] PageQuery page)
    {
        var spans = await request.PageAsync(Track.Posture, range, filter, page);
        return spans.Select(PostureView.Of);
    }

    private static async Task<Page<SegmentView>> SegmentsAsync(
        [AsParameters] SpanRequest request,
        [AsParameters] RangeQuery range,
        [AsParameters] SegmentFilter filter,
        [AsParameters] PageQuery page)
    {
        var spans = await request.PageAsync(Track.Bout, range, filter, page);
        return spans.Select(SegmentView.Of);
    }

    private static async Task<IResult> PosturesCsvAsync(
        [AsParameters] SpanRequest request, [AsParameters] RangeQuery range, [AsParameters] PostureFilter filter)
    {
        var spans = await request.ReadAsync(Track.Posture, range, filter);
        return Csv.Download($"{request.Id}-postures.csv", csv => csv.WritePosturesAsync(spans), request.Cancellation);
    }

    private static async Task<IResult> SegmentsCsvAsync(
        [AsParameters] SpanRequest request, [AsParameters] RangeQuery range, [AsParameters] SegmentFilter filter)
    {
        var spans = await request.ReadAsync(Track.Bout, range, filter);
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
        var length = TimeSpan.FromMinutes(Field.Between(minutes ?? UsualBucketMinutes, "minutes", 1, LongestBucketMinutes));
        var buckets = new Buckets(range.Measured, length);
        var filled = await buckets.FillAsync(subject.Key, request.History, request.Caller.Alerts, request.Cancellation);
        return new Page<BucketView>(filled, Next: null);
    }
}
