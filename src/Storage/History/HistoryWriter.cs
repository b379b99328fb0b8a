using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.History;

/// <summary>Stores a <see cref="HistoryBatch"/> in one transaction.</summary>
public sealed class HistoryWriter(Database database)
{
    private const string SelectTouchedSpans = """
        select s.subject_key, s.track, s.start_ms, s.end_ms, s.label, s.confidence from {rows} cross join spans s
        where s.subject_key = r.subject_key and s.track = r.track
            and s.start_ms >= r.hour_ms and s.start_ms < r.to_ms and s.end_ms > r.from_ms
        """;

    private const string DeleteSpans = "delete from spans where (subject_key, track, start_ms) in (select * from {rows})";

    private const string UpsertSpans = """
        insert into spans (subject_key, track, start_ms, end_ms, label, confidence) select * from {rows} where true
        on conflict (subject_key, track, start_ms)
        do update set end_ms = excluded.end_ms, label = excluded.label, confidence = excluded.confidence
        """;

    private const string UpsertSteps = """
        insert into steps (subject_key, minute_ms, steps) select * from {rows} where true
        on conflict (subject_key, minute_ms) do update set steps = excluded.steps where excluded.steps > steps.steps
        """;

    private const string CountRevisions = """
        insert into history_revisions (subject_key, day_ms, revision) select r.*, 1 from {rows} where true
        on conflict (subject_key, day_ms) do update set revision = history_revisions.revision + 1
        """;

    /// <summary>Writes history that is not a live worker's, and so lies behind what the workers are adding.</summary>
    public Task WriteAsync(HistoryBatch batch, CancellationToken cancellation) =>
        database.WriteAsync(session => WriteAsync(session, batch, database.Clock.ReceivedNow()), cancellation);

    /// <returns>The number of settled days that were changed.</returns>
    internal static async Task<int> WriteAsync(SqlSession session, HistoryBatch batch, ReceivedTime now)
    {
        await WriteSpansAsync(session, batch);
        await WriteStepsAsync(session, batch);
        var settledUntil = (now - HistoryRevision.SettledAfter).AsMeasured();
        return await ReviseAsync(session, batch, settledUntil);
    }

    private static async Task WriteSpansAsync(SqlSession session, HistoryBatch batch)
    {
        var spans = batch.Spans;
        if (batch.Cleared.Count > 0)
        {
            var remnants = await ClearAsync(session, batch.Cleared);

            // PostgreSQL refuses a statement that names one row twice, and would refuse it again after every restart.
            spans = [.. spans.Concat(remnants).DistinctBy(span => (span.SubjectKey, span.Track, span.StartMs))];
        }

        var rows = KeysOf(spans)
            .With("end_ms", span => span.EndMs)
            .With("label", span => span.Label)
            .With("confidence", span => span.Confidence);
        await session.ExecuteAsync(UpsertSpans, rows);
    }

    /// <summary>Deletes the spans that touch a cleared range, and returns their parts outside it.</summary>
    private static async Task<List<SpanRow>> ClearAsync(SqlSession session, List<ClearedRange> cleared)
    {
        var rows = Rows.Of(cleared)
            .With("subject_key", range => range.SubjectKey)
            .With("track", range => (int)range.Track)
            .With("hour_ms", range => SpanRow.HourOf(range.From).UnixMs)
            .With("from_ms", range => range.From.UnixMs)
            .With("to_ms", range => range.To.UnixMs);
        var found = await session.QueryAsync(SelectTouchedSpans, ReadSpan, rows);
        var touched = found.Distinct().ToList();
        await session.ExecuteAsync(DeleteSpans, KeysOf(touched));

        var clearedByTrack = cleared.OrderBy(range => range.From).ToLookup(range => (range.SubjectKey, range.Track));
        return [.. touched.SelectMany(span => PartsOutside(span, clearedByTrack[(span.SubjectKey, span.Track)]))];
    }

    /// <param name="cleared">Sorted by start.</param>
    private static IEnumerable<SpanRow> PartsOutside(SpanRow span, IEnumerable<ClearedRange> cleared)
    {
        var start = new MeasuredTime(span.StartMs);
        var end = new MeasuredTime(span.EndMs);
        foreach (var range in cleared.TakeWhile(range => range.From < end))
        {
            if (start < range.From)
            {
                yield return span with { StartMs = start.UnixMs, EndMs = range.From.UnixMs };
            }

            start = MeasuredTime.Max(start, range.To);
        }

        if (start < end)
        {
            yield return span with { StartMs = start.UnixMs };
        }
    }

    private static Task<int> WriteStepsAsync(SqlSession session, HistoryBatch batch)
    {
        var rows = Rows.Of([.. batch.Steps])
            .With("subject_key", pair => pair.Key.SubjectKey)
            .With("minute_ms", pair => pair.Key.Minute.UnixMs)
            .With("steps", pair => pair.Value);
        return session.ExecuteAsync(UpsertSteps, rows);
    }

    private static Task<int> ReviseAsync(SqlSession session, HistoryBatch batch, MeasuredTime settledUntil)
    {
        var spanChanges = batch.Spans.Select(span => (span.SubjectKey, At: new MeasuredTime(span.StartMs)));
        var stepChanges = batch.Steps.Keys.Select(key => (key.SubjectKey, At: key.Minute));
        var lateChanges = spanChanges.Concat(stepChanges).Where(change => change.At < settledUntil);
        var days = lateChanges.Select(change => (change.SubjectKey, Start: HistoryRevision.DayOf(change.At))).Distinct();
        var rows = Rows.Of([.. days])
            .With("subject_key", day => day.SubjectKey)
            .With("day_ms", day => day.Start.UnixMs);
        return session.ExecuteAsync(CountRevisions, rows);
    }

    private static Rows<SpanRow> KeysOf(List<SpanRow> spans) => Rows.Of(spans)
        .With("subject_key", span => span.SubjectKey)
        .With("track", span => (int)span.Track)
        .With("start_ms", span => span.StartMs);

    private static SpanRow ReadSpan(ISqlRow row) =>
        new(row.Int32(0), (Track)row.Int32(1), row.Int64(2), row.Int64(3), row.Text(4), row.Real(5));
}
