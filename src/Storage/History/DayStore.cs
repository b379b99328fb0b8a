using BsnCloud.Storage.Sql;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.History;

/// <summary>The totals of one settled local day. They can be computed again from history at any time.</summary>
/// <param name="Revision">The sum of the revisions of the UTC days that it touches, read before the history was.</param>
public sealed record StoredDay(int SubjectKey, long StartMs, long EndMs, int Revision, byte[] Totals);

/// <summary>What is known of some days without reading their history.</summary>
public sealed class KnownDays(Dictionary<long, int> revisions, Dictionary<long, StoredDay> days)
{
    public int RevisionOf(long startMs, long endMs)
    {
        var sum = 0;
        for (var dayMs = DayStore.UtcDayOf(startMs); dayMs < endMs; dayMs += HistoryRevision.DayLengthMs)
        {
            sum += revisions.GetValueOrDefault(dayMs);
        }

        return sum;
    }

    /// <summary>Null when nothing is stored, or late data has changed the day since.</summary>
    public byte[]? TotalsOf(long startMs, long endMs) =>
        days.GetValueOrDefault(startMs) is { } day && day.EndMs == endMs && day.Revision == RevisionOf(startMs, endMs) ? day.Totals : null;
}

public sealed class DayStore(Database database)
{
    public Task<KnownDays> ReadAsync(int subjectKey, long fromMs, long toMs, CancellationToken cancellation) => database.ReadAsync(
        async session =>
        {
            (string, long)[] values = [("subject", subjectKey), ("from", UtcDayOf(fromMs)), ("to", toMs)];
            var revisions = await session.QueryAsync(
                "select day_ms, revision from history_revisions where subject_key = @subject and day_ms >= @from and day_ms < @to",
                row => (row.Int64(0), row.Int32(1)),
                null,
                values);
            var days = await session.QueryAsync(
                """
                select start_ms, end_ms, revision, totals from stored_days
                where subject_key = @subject and start_ms >= @from and start_ms < @to
                """,
                row => new StoredDay(subjectKey, row.Int64(0), row.Int64(1), row.Int32(2), row.Bytes(3)),
                null,
                values);
            return new KnownDays(revisions.ToDictionary(), days.ToDictionary(day => day.StartMs));
        },
        cancellation);

    public Task WriteAsync(IReadOnlyList<StoredDay> days, CancellationToken cancellation) => database.WriteAsync(
        session => session.ExecuteAsync(
            """
            insert into stored_days (subject_key, start_ms, end_ms, revision, totals) select * from {rows} where true
            on conflict (subject_key, start_ms)
            do update set end_ms = excluded.end_ms, revision = excluded.revision, totals = excluded.totals
            """,
            Rows.Of(days)
                .With("subject_key", day => day.SubjectKey)
                .With("start_ms", day => day.StartMs)
                .With("end_ms", day => day.EndMs)
                .With("revision", day => day.Revision)
                .With("totals", day => day.Totals)),
        cancellation);

    internal static long UtcDayOf(long timeMs) => timeMs / HistoryRevision.DayLengthMs * HistoryRevision.DayLengthMs;
}

internal sealed class StoredDayMapping : IEntityTypeConfiguration<StoredDay>
{
    public void Configure(EntityTypeBuilder<StoredDay> builder) =>
        builder.ToTable("stored_days").HasKey(day => new { day.SubjectKey, day.StartMs });
}
