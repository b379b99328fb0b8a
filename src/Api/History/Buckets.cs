using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.History;

/// <summary>Adds history up in equal steps of time. The last bucket ends with the range.</summary>
internal sealed class Buckets
{
    private readonly MeasuredRange range;
    private readonly long lengthMs;
    private readonly List<Bucket> buckets = [];

    public Buckets(MeasuredRange range, TimeSpan length)
    {
        this.range = range;
        lengthMs = (long)length.TotalMilliseconds;
        var count = (range.To.MsSince(range.From) + lengthMs - 1) / lengthMs;
        if (count > PageQuery.MaxSize)
        {
            throw new InputException(
                $"That makes {count} buckets, and the limit is {PageQuery.MaxSize}. Raise 'minutes' or shorten the range.");
        }

        for (var start = range.From; start < range.To; start += length)
        {
            buckets.Add(new Bucket(start, MeasuredTime.Min(start + length, range.To)));
        }
    }

    public async Task<IReadOnlyList<BucketView>> FillAsync(
        int subjectKey, HistoryReader history, IQueryable<Alert> alerts, CancellationToken cancellation)
    {
        await foreach (var span in history.SpansAsync(subjectKey, Track.Posture, range, cancellation))
        {
            Spread(span, static (bucket, posture, ms) => bucket.AddPosture(posture, ms));
        }

        await foreach (var span in history.SpansAsync(subjectKey, Track.Bout, range, cancellation))
        {
            Spread(span, static (bucket, bout, ms) => bucket.AddBout(bout, ms));
        }

        await foreach (var (minute, steps) in history.StepsAsync(subjectKey, range, cancellation))
        {
            At(minute).AddSteps(steps);
        }

        await CountAlertsAsync(subjectKey, alerts, cancellation);
        return buckets.ConvertAll(bucket => bucket.ToView());
    }

    private async Task CountAlertsAsync(int subjectKey, IQueryable<Alert> alerts, CancellationToken cancellation)
    {
        var from = range.From.ToDateTimeOffset();
        var to = range.To.ToDateTimeOffset();
        var raised = await alerts
            .Where(alert => alert.SubjectKey == subjectKey && alert.At >= from && alert.At < to)
            .Select(alert => new { alert.At, alert.Kind })
            .ToListAsync(cancellation);
        foreach (var alert in raised)
        {
            At(MeasuredTime.From(alert.At)).AddAlert(alert.Kind);
        }
    }

    private Bucket At(MeasuredTime time) => buckets[(int)(time.MsSince(range.From) / lengthMs)];

    /// <summary>Gives each bucket the milliseconds of the span that lie within it.</summary>
    private void Spread(LabelledSpan span, Action<Bucket, string, long> add)
    {
        var start = span.Start;
        while (start < span.End)
        {
            var bucket = At(start);
            var end = MeasuredTime.Min(span.End, bucket.End);
            add(bucket, span.Label, end.MsSince(start));
            start = end;
        }
    }
}
