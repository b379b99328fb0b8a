using System.Runtime.CompilerServices;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Storage.History;

/// <summary>Reads a subject's history along its primary key, in flat memory. No connection is held between pages.</summary>
public sealed class HistoryReader(Database database)
{
    private const int PageSize = 4000;

    /// <summary>The spans of a track, oldest first, with their pieces joined and cut to the range.</summary>
    public async IAsyncEnumerable<LabelledSpan> SpansAsync(
        int subjectKey, Track track, long fromMs, long toMs, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        LabelledSpan? open = null;
        for (var nextMs = SpanRow.HourOf(fromMs); nextMs < toMs;)
        {
            var pieces = await database.ReadAsync(
                session => session.QueryAsync(
                    $"""
                    select start_ms, end_ms, label, confidence from spans
                    where subject_key = @subject and track = @track and start_ms >= @from and start_ms < @to
                    order by start_ms limit {PageSize}
                    """,
                    row => new LabelledSpan(row.Int64(0), row.Int64(1), row.Text(2), row.Real(3)),
                    null,
                    ("subject", subjectKey),
                    ("track", (long)track),
                    ("from", nextMs),
                    ("to", toMs)),
                cancellation);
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

            nextMs = pieces.Count == PageSize ? pieces[^1].StartMs + 1 : toMs;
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
    public async IAsyncEnumerable<(long MinuteMs, int Steps)> StepsAsync(
        int subjectKey, long fromMs, long toMs, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (var nextMs = fromMs; nextMs < toMs;)
        {
            var minutes = await database.ReadAsync(
                session => session.QueryAsync(
                    $"""
                    select minute_ms, steps from steps
                    where subject_key = @subject and minute_ms >= @from and minute_ms < @to order by minute_ms limit {PageSize}
                    """,
                    row => (MinuteMs: row.Int64(0), Steps: row.Int32(1)),
                    null,
                    ("subject", subjectKey),
                    ("from", nextMs),
                    ("to", toMs)),
                cancellation);
            foreach (var minute in minutes)
            {
                yield return minute;
            }

            nextMs = minutes.Count == PageSize ? minutes[^1].MinuteMs + 1 : toMs;
        }
    }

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
}
