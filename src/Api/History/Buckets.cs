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
    private readonly TimeRange range;
    private readonly long lengthMs;
    private readonly Bucket[] buckets;

    public Buckets(TimeRange range, TimeSpan length)
    {
        (this.range, lengthMs) = (range, (long)length.TotalMilliseconds);
        var count = (range.ToMs - range.FromMs + lengthMs - 1) / lengthMs;
        buckets = count <= PageQuery.MaxSize
            ? [.. Enumerable.Range(0, (int)count).Select(i => range.FromMs + (i * lengthMs))
                .Select(start => new Bucket(start, Math.Min(start + lengthMs, range.ToMs)))]
            : throw new InputException(
                $"That makes {count} buckets, and the limit is {PageQuery.MaxSize}. Raise 'minutes' or shorten the range.");
    }

    public async Task<IReadOnlyList<BucketView>> FillAsync(
        int subjectKey, HistoryReader history, IQueryable<Alert> alerts, CancellationToken cancellation)
    {
        await foreach (var span in history.SpansAsync(subjectKey, Track.Posture, range.FromMs, range.ToMs, cancellation))
        {
            Spread(span, static (bucket, label, ms) => bucket.PostureMs[label] = bucket.PostureMs.GetValueOrDefault(label) + ms);
        }

        await foreach (var span in history.SpansAsync(subjectKey, Track.Bout, range.FromMs, range.ToMs, cancellation))
        {
            Spread(span, static (bucket, label, ms) => bucket.ActivityMs += label == Bout.Activity ? ms : 0);
        }

        await foreach (var (minuteMs, steps) in history.StepsAsync(subjectKey, range.FromMs, range.ToMs, cancellation))
        {
            At(minuteMs).Steps += steps;
        }

        var (from, to) = (Instant.Of(range.FromMs), Instant.Of(range.ToMs));
        var raised = alerts.Where(alert => alert.SubjectKey == subjectKey && alert.At >= from && alert.At < to)
            .Select(alert => new { alert.At, alert.Kind });
        foreach (var alert in await raised.ToListAsync(cancellation))
        {
            var counts = At(alert.At.ToUnixTimeMilliseconds()).Alerts;
            counts[alert.Kind] = counts.GetValueOrDefault(alert.Kind) + 1;
        }

        return [.. buckets.Select(bucket => bucket.ToView())];
    }

    private Bucket At(long timeMs) => buckets[(timeMs - range.FromMs) / lengthMs];

    private void Spread(LabelledSpan span, Action<Bucket, string, long> add)
    {
        for (var startMs = span.StartMs; startMs < span.EndMs; startMs = At(startMs).EndMs)
        {
            add(At(startMs), span.Label, Math.Min(span.EndMs, At(startMs).EndMs) - startMs);
        }
    }

    private sealed record Bucket(long StartMs, long EndMs)
    {
        public Dictionary<string, long> PostureMs { get; } = [];

        public Dictionary<string, int> Alerts { get; } = [];

        public long ActivityMs { get; set; }

        public int Steps { get; set; }

        public BucketView ToView() => new(
            Instant.Of(StartMs),
            Instant.Of(EndMs),
            PostureMs.ToDictionary(posture => posture.Key, posture => posture.Value / 1000.0),
            (EndMs - StartMs - PostureMs.Values.Sum()) / 1000.0,
            ActivityMs / 1000.0,
            Steps,
            Alerts);
    }
}
