using System.Runtime.CompilerServices;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.History;

/// <summary>Reads a subject's history along its primary key, in flat memory. No connection is held between pages.</summary>
public sealed class HistoryReader(Database database)
{
    private const int PageSize = 4000;

    /// <summary>How much further back each try looks for the start of a long span.</summary>
    private const int LookBackGrowth = 8;

    private static readonly TimeSpan Window = TimeSpan.FromDays(7);
    private static readonly Series Steps = new(Table: "steps", Time: "minute_ms", Condition: "", Columns: "steps");

    /// <summary>The spans of a track, oldest first, with their pieces joined and cut to the range.</summary>
    public async IAsyncEnumerable<LabelledSpan> SpansAsync(
        int subjectKey, Track track, MeasuredRange range, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var series = new Series("spans", "start_ms", $"and track = {(int)track}", "end_ms, label, confidence");
        var starts = range with { From = SpanRow.HourOf(range.From) };
        LabelledSpan? open = null;
        await foreach (var page in PagesAsync(series, subjectKey, starts, ReadSpan, span => span.Start, cancellation))
        {
            foreach (var stored in page)
            {
                // A repair between two pages may have moved a boundary.
                var unread = range with { From = open?.End ?? range.From };
                var piece = CutTo(unread, stored);
                if (piece.DurationMs <= 0)
                {
                    continue;
                }

                if (open is { } ended && !ended.IsContinuedBy(piece))
                {
                    yield return ended;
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
    public async Task<MeasuredTime> StartOfAsync(int subjectKey, Track track, MeasuredTime time, CancellationToken cancellation)
    {
        var backMs = TimeSpan.MillisecondsPerHour;
        while (true)
        {
            var from = MeasuredTime.Max(MeasuredTime.Zero, time.PlusMs(-backMs));
            var throughTime = new MeasuredRange(from, time.PlusMs(1));
            var last = await SpansAsync(subjectKey, track, throughTime, cancellation).LastOrDefaultAsync(cancellation);
            if (last.End <= time)
            {
                return time;
            }

            var isUncut = last.Start > from || from == MeasuredTime.Zero;
            if (isUncut)
            {
                return last.Start;
            }

            backMs *= LookBackGrowth;
        }
    }

    /// <summary>The minutes with steps that start in the range, oldest first.</summary>
    public IAsyncEnumerable<MinuteSteps> StepsAsync(int subjectKey, MeasuredRange range, CancellationToken cancellation = default) =>
        PagesAsync(Steps, subjectKey, range, ReadSteps, steps => steps.Minute, cancellation).SelectMany(page => page);

    /// <summary>From the first posture's start to the last one's end; null when there is none.</summary>
    public async Task<MeasuredRange?> ExtentAsync(int subjectKey, CancellationToken cancellation)
    {
        const string Postures = "from spans where subject_key = @subject and track = 0 order by start_ms";
        var found = await database.ReadAsync(
            session => session.QueryAsync(
                $"select a.start_ms, z.end_ms from (select start_ms {Postures} limit 1) a, (select end_ms {Postures} desc limit 1) z",
                row => new MeasuredRange(TimeIn(row, 0), TimeIn(row, 1)),
                null,
                ("subject", subjectKey)),
            cancellation);
        return found is [var extent] ? extent : null;
    }

    private static LabelledSpan CutTo(MeasuredRange range, LabelledSpan span) =>
        span with { Start = MeasuredTime.Max(span.Start, range.From), End = MeasuredTime.Min(span.End, range.To) };

    private static MeasuredTime TimeIn(ISqlRow row, int column) => new(row.Int64(column));

    private static LabelledSpan ReadSpan(ISqlRow row) => new(TimeIn(row, 0), TimeIn(row, 1), row.Text(2), row.Real(3));

    private static MinuteSteps ReadSteps(ISqlRow row) => new(TimeIn(row, 0), row.Int32(1));

    /// <summary>
    /// A week at a time, leaping over empty stretches. A limit alone is not enough: PostgreSQL's plan for the prepared
    /// statement reads and sorts all that is left of the range for every page.
    /// </summary>
    private async IAsyncEnumerable<List<T>> PagesAsync<T>(
        Series series,
        int subjectKey,
        MeasuredRange range,
        Func<ISqlRow, T> read,
        Func<T, MeasuredTime> timeOf,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var from = range.From;
        while (from < range.To)
        {
            var window = new MeasuredRange(from, MeasuredTime.Min(from + Window, range.To));
            var page = await QueryAsync(series.Page, read, subjectKey, window, cancellation);
            yield return page;

            if (page.Count == PageSize)
            {
                from = timeOf(page[^1]).PlusMs(1);
            }
            else if (page.Count > 0 || window.To == range.To)
            {
                from = window.To;
            }
            else
            {
                var rest = range with { From = window.To };
                var next = await QueryAsync(series.First, row => TimeIn(row, 0), subjectKey, rest, cancellation);
                from = next.FirstOrDefault(range.To);
            }
        }
    }

    private Task<List<T>> QueryAsync<T>(
        string sql, Func<ISqlRow, T> read, int subjectKey, MeasuredRange range, CancellationToken cancellation)
    {
        (string, long)[] values = [("subject", subjectKey), ("from", range.From.UnixMs), ("to", range.To.UnixMs)];
        return database.ReadAsync(session => session.QueryAsync(sql, read, null, values), cancellation);
    }

    /// <summary>The statements that read one table in the order of its <paramref name="Time"/> column.</summary>
    private sealed record Series(string Table, string Time, string Condition, string Columns)
    {
        public string Page => $"select {Time}, {Columns} {Rows} limit {PageSize}";

        public string First => $"select {Time} {Rows} limit 1";

        private string Rows =>
            $"from {Table} where subject_key = @subject {Condition} and {Time} >= @from and {Time} < @to order by {Time}";
    }
}
