using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Journal;

/// <summary>The statements on the frames table, whose key differs between the databases.</summary>
internal sealed record FrameSql(string Insert, string AtStarts, string Range, string DeleteRange, string Extent)
{
    private const string Columns = "f.subject_key, f.start_ms, f.part, f.signal";

    // A slot is 2^13 ms. Stepping from one slot in use to the next makes the cost that of the data, not of the range.
    private const string Slots = """
        with recursive slots(slot) as (
            select min(slot) from frames where slot >= @from >> 13
            union all
            select (select min(slot) from frames where slot > slots.slot) from slots where slot < @to >> 13)
        """;

    private static readonly FrameSql Sqlite = new(
        "insert or ignore into frames (slot, subject_key, start_ms, part, signal) select start_ms >> 13, r.* from {rows}",
        $$"""
        select {{Columns}} from {rows} cross join frames f
        where f.slot = r.start_ms >> 13 and f.subject_key = r.subject_key and f.start_ms = r.start_ms and f.start_ms between @from and @to
        """,
        $"""
        {Slots} select {Columns} from slots cross join frames f
        where f.slot = slots.slot and f.subject_key = @subject and f.start_ms >= @from and f.start_ms < @to
        """,
        $"{Slots} delete from frames where slot in slots and subject_key = @subject and start_ms >= @from and start_ms < @to",
        """
        select (select min(slot) from frames) << 13, ((select max(slot) from frames) + 1) << 13
        where @subject is not null and exists (select 1 from frames)
        """);

    private static readonly FrameSql Postgres = new(
        "insert into frames (subject_key, start_ms, part, signal) select * from {rows} on conflict do nothing",
        $$"""
        select {{Columns}} from {rows}, lateral (
            select * from frames where subject_key = r.subject_key and start_ms = r.start_ms and start_ms between @from and @to offset 0) f
        """,
        $"select {Columns} from frames f where subject_key = @subject and start_ms >= @from and start_ms < @to",
        "delete from frames where subject_key = @subject and start_ms >= @from and start_ms < @to",
        "select min(start_ms), max(start_ms) + 1 from frames where subject_key = @subject having min(start_ms) is not null");

    public static FrameSql For(Database database) => database.IsPostgres ? Postgres : Sqlite;

    /// <summary>For <see cref="Insert"/>.</summary>
    public static Rows RowsOf(IReadOnlyList<JournalFrame> frames) => Rows.Of(frames)
        .With("subject_key", frame => frame.SubjectKey)
        .With("start_ms", frame => frame.Start.UnixMs)
        .With("part", frame => frame.Part)
        .With("signal", frame => frame.Signal);

    public static FrameRow Read(ISqlRow row) => new(row.Int64(1), row.Int32(0), row.Int32(2), row.Bytes(3));

    /// <summary>Every stored part that has the subject and start of one of <paramref name="frames"/>.</summary>
    public async Task<ILookup<FrameKey, FrameRow>> FindAsync(SqlSession session, IEnumerable<JournalFrame> frames)
    {
        var keys = frames.Select(FrameKey.Of).Distinct().ToList();
        List<FrameRow> found = [];
        if (keys.Count > 0)
        {
            // The bounds let TimescaleDB leave out the chunks that cannot hold them.
            var rows = Rows.Of(keys).With("subject_key", key => key.SubjectKey).With("start_ms", key => key.Start.UnixMs);
            var first = keys.Min(key => key.Start);
            var last = keys.Max(key => key.Start);
            found = await session.QueryAsync(AtStarts, Read, rows, ("from", first.UnixMs), ("to", last.UnixMs));
        }

        return found.ToLookup(FrameKey.Of);
    }
}
