using System.Runtime.CompilerServices;
using BsnCloud.Domain.Postures;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.History;

/// <summary>Reads a subject's history along its primary key, in flat memory. No connection is held between pages.</summary>
public sealed class HistoryReader(Database database)
{
    private const int PageSize = 4000;
    private const long WindowMs = 7 * HistoryRevision.DayLengthMs;

    private static readonly Series Steps = new("steps", "minute_ms", "", "steps");

    /// <summary>The spans of a track, oldest first, with their pieces joined and cut to the range.</summary>
    public async IAsyncEnumerable<LabelledSpan> SpansAsync(
        int subjectKey, Track track, long fromMs, long toMs, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        LabelledSpan? open = null;
        var series = new Series("spans", "start_ms", $"and track = {(int)track}", "end_ms, label, confidence");
        var pages = PagesAsync(series, subjectKey, SpanRow.HourOf(fromMs), toMs, ReadSpan, span => span.StartMs, cancellation);
        await foreach (var pieces in pages)
        {
            foreach (var whole in pieces)
            {
                // A repair between two pages may have moved a boundary.
                var piece = whole with { StartMs = Math.Max(whole.StartMs, open?.EndMs ?? fromMs), EndMs = Math.Min(whole.EndMs, toMs) };
                if (piece.DurationMs <= 0)
                {
                    continue;
                }

                if (open?.IsContinuedBy(piece) == false)
                {
                    yield return open.Value;
                    open = null;
                }

                open = open?.Join(piece) ?? piece;
            }
        }

        if (open is { } last)
        {
            yield return last;
        }
    }

    /// <summary>Where the whole span that holds a moment starts; the moment itself when none holds it.</summary>
    public async Task<long> StartOfAsync(int subjectKey, Track track, long timeMs, CancellationToken cancellation)
    {
        for (var backMs = SpanRow.HourMs; ; backMs *= 8)
        {
            var fromMs = Math.Max(0, timeMs - backMs);
            var last = await SpansAsync(subjectKey, track, fromMs, timeMs + 1, cancellation).LastOrDefaultAsync(cancellation);
            if (last.EndMs <= timeMs || last.StartMs > fromMs || fromMs == 0)
            {
                return last.EndMs <= timeMs ? timeMs : last.StartMs;
            }
        }
    }

    /// <summary>The minutes with steps that start in the range, oldest first.</summary>
    public IAsyncEnumerable<(long MinuteMs, int Steps)> StepsAsync(
        int subjectKey, long fromMs, long toMs, CancellationToken cancellation = default) =>
        PagesAsync(Steps, subjectKey, fromMs, toMs, ReadMinute, minute => minute.MinuteMs, cancellation).SelectMany(page => page);

    /// <summary>From the first posture's start to the last one's end; null when there is none.</summary>
    public async Task<(long FromMs, long ToMs)?> ExtentAsync(int subjectKey, CancellationToken cancellation)
    {
        const string Postures = "from spans where subject_key = @subject and track = 0 order by start_ms";
        var found = await database.ReadAsync(
            session => session.QueryAsync(
                $"select a.start_ms, z.end_ms from (select start_ms {Postures} limit 1) a, (select end_ms {Postures} desc limit 1) z",
                row => (row.Int64(0), row.Int64(1)),
                null,
                ("subject", subjectKey)),
            cancellation);
        return found is [var extent] ? extent : null;
    }

    private static LabelledSpan ReadSpan(ISqlRow row) => new(row.Int64(0), row.Int64(1), row.Text(2), row.Real(3));

    private static (long MinuteMs, int Steps) ReadMinute(ISqlRow row) => (row.Int64(0), row.Int32(1));

    /// <summary>
    /// A week at a time, leaping over empty stretches. A limit alone is not enough: PostgreSQL's plan for the prepared
    /// statement reads and sorts all that is left of the range for every page.
    /// </summary>
    private async IAsyncEnumerable<List<T>> PagesAsync<T>(
        Series series,
        int subjectKey,
        long fromMs,
        long toMs,
        Func<ISqlRow, T> read,
        Func<T, long> timeOf,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (fromMs < toMs)
        {
            var untilMs = toMs - WindowMs > fromMs ? fromMs + WindowMs : toMs;
            var page = await QueryAsync(series.Page, read, fromMs, untilMs);
            yield return page;
            fromMs = page.Count == PageSize ? timeOf(page[^1]) + 1
                : page.Count > 0 || untilMs == toMs ? untilMs
                : (await QueryAsync(series.First, row => row.Int64(0), untilMs, toMs)).FirstOrDefault(toMs);
        }

        Task<List<TRow>> QueryAsync<TRow>(string sql, Func<ISqlRow, TRow> readRow, long from, long to) => database.ReadAsync(
            session => session.QueryAsync(sql, readRow, null, ("subject", subjectKey), ("from", from), ("to", to)), cancellation);
    }

    private sealed record Series(string Table, string Time, string Condition, string Columns)
    {
        public string Page => $"select {Time}, {Columns} {Rows} limit {PageSize}";

        public string First => $"select {Time} {Rows} limit 1";

        private string Rows =>
            $"from {Table} where subject_key = @subject {Condition} and {Time} >= @from and {Time} < @to order by {Time}";
    }
}
