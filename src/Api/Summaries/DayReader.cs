using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.History;

namespace BsnCloud.Api.Summaries;

/// <summary>Gives the totals of days. A settled day is counted once and stored, until late data changes it.</summary>
internal sealed class DayReader(HistoryReader history, DayStore store, TimeProvider time)
{
    /// <summary>Twice what storage promises, for clocks that differ and commits that are slow.</summary>
    public static readonly TimeSpan SettledAfter = 2 * HistoryRevision.SettledAfter;

    /// <param name="days">Days that follow one another.</param>
    public async Task<DayTotals[]> ReadAsync(Subject subject, LocalDay[] days, CancellationToken cancellation)
    {
        var settledMs = (time.GetUtcNow() - SettledAfter).ToUnixTimeMilliseconds();
        var known = await store.ReadAsync(subject.Key, days[0].StartMs, days[^1].EndMs, cancellation);
        var totals = Array.ConvertAll(days, day => DayTotals.Read(known.TotalsOf(day.StartMs, day.EndMs)));
        var fresh = new List<StoredDay>();
        for (var first = Array.IndexOf(totals, null); first >= 0; first = Array.IndexOf(totals, null, first))
        {
            var end = Array.FindIndex(totals, first, found => found is not null) is var next and >= 0 ? next : days.Length;
            var counters = await CountAsync(subject.Key, days[first..end], cancellation);
            for (var i = first; i < end; i++)
            {
                var (day, counted) = (days[i], totals[i] = counters[i - first].Totals);

                // Empty days before admission are not stored, or any date that somebody asks for would leave a row.
                if (day.LengthMs > 0 && day.EndMs <= settledMs
                    && (counted.PostureMs.Count > 0 || day.EndMs > subject.CreatedAt.ToUnixTimeMilliseconds()))
                {
                    fresh.Add(
                        new StoredDay(subject.Key, day.StartMs, day.EndMs, known.RevisionOf(day.StartMs, day.EndMs), counted.ToBytes()));
                }
            }
        }

        await KeepAsync(fresh, cancellation);
        return totals!;
    }

    private async Task KeepAsync(List<StoredDay> days, CancellationToken cancellation)
    {
        try
        {
            await (days.Count > 0 ? store.WriteAsync(days, cancellation) : Task.CompletedTask);
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            // A full disk must not keep anyone from reading: the days are counted again next time.
        }
    }

    private async Task<DayCounter[]> CountAsync(int subjectKey, LocalDay[] days, CancellationToken cancellation)
    {
        var counters = Array.ConvertAll(days, _ => new DayCounter());
        var (fromMs, toMs, today) = (days[0].StartMs, days[^1].EndMs, 0);
        await foreach (var span in history.SpansAsync(subjectKey, Track.Posture, fromMs, toMs, cancellation))
        {
            for (var startMs = span.StartMs; startMs < span.EndMs; startMs = days[today].EndMs)
            {
                var counter = CounterAt(startMs);
                counter.Add(span with { StartMs = startMs, EndMs = Math.Min(span.EndMs, days[today].EndMs) });
            }
        }

        await foreach (var (minuteMs, steps) in history.StepsAsync(subjectKey, fromMs, toMs, cancellation))
        {
            CounterAt(minuteMs).Steps += steps;
        }

        // Read from a little earlier, to tell a turn that began before midnight from one that began with the day.
        await foreach (var turn in history.SpansAsync(subjectKey, Track.Turn, fromMs - 1, toMs, cancellation)
            .Where(turn => turn.StartMs >= fromMs))
        {
            CounterAt(turn.StartMs).Turns++;
        }

        return counters;

        DayCounter CounterAt(long timeMs)
        {
            for (today = timeMs < days[today].StartMs ? 0 : today; timeMs >= days[today].EndMs; today++)
            {
            }

            return counters[today];
        }
    }
}
