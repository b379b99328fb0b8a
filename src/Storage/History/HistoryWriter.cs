using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.History;

public sealed class HistoryWriter(Database database)
{
    /// <summary>Writes history that is not a live worker's, and so lies behind what the workers are adding.</summary>
    public Task WriteAsync(HistoryBatch batch, CancellationToken cancellation) =>
        database.WriteAsync(session => WriteAsync(session, batch, database.Clock.GetUtcNow()), cancellation);

    internal static async Task<int> WriteAsync(SqlSession session, HistoryBatch batch, DateTimeOffset now)
    {
        // PostgreSQL refuses a statement that names one row twice, and would refuse it again after every restart.
        var spans = batch.Cleared.Count == 0
            ? batch.Spans
            : [.. batch.Spans.Concat(await ClearAsync(session, batch)).DistinctBy(span => (span.SubjectKey, span.Track, span.StartMs))];
        await session.ExecuteAsync(
            """
            insert into spans (subject_key, track, start_ms, end_ms, label, confidence) select * from {rows} where true
            on conflict (subject_key, track, start_ms)
            do update set end_ms = excluded.end_ms, label = excluded.label, confidence = excluded.confidence
            """,
            Keys(spans).With("end_ms", span => span.EndMs).With("label", span => span.Label).With("confidence", span => span.Confidence));
        await session.ExecuteAsync(
            """
            insert into steps (subject_key, minute_ms, steps) select * from {rows} where true
            on conflict (subject_key, minute_ms) do update set steps = excluded.steps where excluded.steps > steps.steps
            """,
            Rows.Of([.. batch.Steps])
                .With("subject_key", pair => pair.Key.SubjectKey)
                .With("minute_ms", pair => pair.Key.MinuteMs)
                .With("steps", pair => pair.Value));
        return await ReviseAsync(session, batch, (now - HistoryRevision.SettledAfter).ToUnixTimeMilliseconds());
    }

    private static Rows<SpanRow> Keys(List<SpanRow> spans) => Rows.Of(spans)
        .With("subject_key", span => span.SubjectKey)
        .With("track", span => (int)span.Track)
        .With("start_ms", span => span.StartMs);

    /// <summary>Deletes the spans that touch a cleared range, and returns their parts outside it.</summary>
    private static async Task<List<SpanRow>> ClearAsync(SqlSession session, HistoryBatch batch)
    {
        var found = await session.QueryAsync(
            """
            select s.subject_key, s.track, s.start_ms, s.end_ms, s.label, s.confidence from {rows} cross join spans s
            where s.subject_key = r.subject_key and s.track = r.track and s.start_ms >= r.hour_ms and s.start_ms < r.to_ms and s.end_ms > r.from_ms
            """,
            row => new SpanRow(row.Int32(0), (Track)row.Int32(1), row.Int64(2), row.Int64(3), row.Text(4), row.Real(5)),
            Rows.Of(batch.Cleared)
                .With("subject_key", range => range.SubjectKey)
                .With("track", range => (int)range.Track)
                .With("hour_ms", range => SpanRow.HourOf(range.FromMs))
                .With("from_ms", range => range.FromMs)
                .With("to_ms", range => range.ToMs));
        var touched = found.Distinct().ToList();
        await session.ExecuteAsync("delete from spans where (subject_key, track, start_ms) in (select * from {rows})", Keys(touched));

        var ranges = batch.Cleared.OrderBy(range => range.FromMs).ToLookup(range => (range.SubjectKey, range.Track));
        var rest = new List<SpanRow>();
        foreach (var span in touched)
        {
            var start = span.StartMs;
            foreach (var range in ranges[(span.SubjectKey, span.Track)].Where(range => range.FromMs < span.EndMs))
            {
                rest.Add(span with { StartMs = start, EndMs = range.FromMs });
                start = Math.Max(start, range.ToMs);
            }

            rest.Add(span with { StartMs = start });
        }

        return rest.FindAll(span => span.EndMs > span.StartMs);
    }

    private static Task<int> ReviseAsync(SqlSession session, HistoryBatch batch, long settledMs)
    {
        var days = batch.Spans.Where(span => span.StartMs < settledMs).Select(span => (span.SubjectKey, TimeMs: span.StartMs))
            .Concat(batch.Steps.Keys.Where(key => key.MinuteMs < settledMs))
            .Select(change => (change.SubjectKey, DayMs: change.Item2 / HistoryRevision.DayLengthMs * HistoryRevision.DayLengthMs))
            .Distinct();
        return session.ExecuteAsync(
            """
            insert into history_revisions (subject_key, day_ms, revision) select r.*, 1 from {rows} where true
            on conflict (subject_key, day_ms) do update set revision = history_revisions.revision + 1
            """,
            Rows.Of([.. days]).With("subject_key", day => day.SubjectKey).With("day_ms", day => day.DayMs));
    }
}
