using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;
using Microsoft.AspNetCore.Mvc;

namespace BsnCloud.Api.History;

/// <summary>What every route on a subject's spans takes. Bind it with <c>[AsParameters]</c>.</summary>
internal sealed record SpanRequest([FromRoute(Name = "id")] string Id, Caller Caller, HistoryReader History, CancellationToken Cancellation)
{
    public Task<IAsyncEnumerable<LabelledSpan>> ReadAsync(Track track, RangeQuery query, SpanFilter filter) =>
        ReadAsync(track, query.Open().Measured, filter, after: MeasuredTime.Zero);

    /// <summary>The cursor is the moment where the page ended, so late data that redraws the spans repeats and skips no time.</summary>
    public async Task<Page<LabelledSpan>> PageAsync(Track track, RangeQuery query, SpanFilter filter, PageQuery page)
    {
        var range = query.Open().Measured;
        var after = new MeasuredTime(page.After<EndPosition>()?.EndMs ?? 0);
        var spans = await ReadAsync(track, range, filter, after);
        var read = await spans.Take(page.Size + 1).ToListAsync(Cancellation);
        return page.Of(read, span => new EndPosition(span.End.UnixMs));
    }

    private async Task<IAsyncEnumerable<LabelledSpan>> ReadAsync(Track track, MeasuredRange range, SpanFilter filter, MeasuredTime after)
    {
        var subject = await Caller.FindSubjectAsync(Id, Cancellation);
        var unread = range with { From = MeasuredTime.Max(range.From, after) };
        return History.SpansAsync(subject.Key, track, unread, Cancellation).Where(filter.ToCondition());
    }

    private sealed record EndPosition(long EndMs);
}
