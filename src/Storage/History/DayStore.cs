using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.History;

/// <summary>Keeps the totals of settled days.</summary>
public sealed class DayStore(Database database)
{
    private const string SelectRevisions =
        "select day_ms, revision from history_revisions where subject_key = @subject and day_ms >= @from and day_ms < @to";

    private const string SelectDays = """
        select start_ms, end_ms, revision, totals from stored_days
        where subject_key = @subject and start_ms >= @from and start_ms < @to
        """;

    private const string UpsertDays = """
        insert into stored_days (subject_key, start_ms, end_ms, revision, totals) select * from {rows} where true
        on conflict (subject_key, start_ms)
        do update set end_ms = excluded.end_ms, revision = excluded.revision, totals = excluded.totals
        """;

    public Task<KnownDays> ReadAsync(int subjectKey, MeasuredRange range, CancellationToken cancellation) =>
        database.ReadAsync(session => ReadAsync(session, subjectKey, range), cancellation);

    public Task WriteAsync(IReadOnlyList<StoredDay> days, CancellationToken cancellation)
    {
        var rows = Rows.Of(days)
            .With("subject_key", day => day.SubjectKey)
            .With("start_ms", day => day.StartMs)
            .With("end_ms", day => day.EndMs)
            .With("revision", day => day.Revision)
            .With("totals", day => day.Totals);
        return database.WriteAsync(session => session.ExecuteAsync(UpsertDays, rows), cancellation);
    }

    private static async Task<KnownDays> ReadAsync(SqlSession session, int subjectKey, MeasuredRange range)
    {
        var firstUtcDay = HistoryRevision.DayOf(range.From);
        (string, long)[] values = [("subject", subjectKey), ("from", firstUtcDay.UnixMs), ("to", range.To.UnixMs)];
        var revisions = await session.QueryAsync(
            SelectRevisions, row => new HistoryRevision(subjectKey, row.Int64(0), row.Int32(1)), null, values);
        var days = await session.QueryAsync(
            SelectDays, row => new StoredDay(subjectKey, row.Int64(0), row.Int64(1), row.Int32(2), row.Bytes(3)), null, values);
        return new KnownDays(
            revisions.ToDictionary(row => new MeasuredTime(row.DayMs), row => row.Revision),
            days.ToDictionary(day => new MeasuredTime(day.StartMs)));
    }
}
