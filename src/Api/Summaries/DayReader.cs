using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.History;

namespace BsnCloud.Api.Summaries;

/// <summary>Gives the totals of days. A settled day is counted once and stored, until late data changes it.</summary>
public sealed class DayReader(HistoryReader history, DayStore store, TimeProvider clock)
{
    /// <summary>Twice what storage promises, for clocks that differ and commits that are slow.</summary>
    private static readonly TimeSpan SettledAfter = 2 * HistoryRevision.SettledAfter;

    /// <summary>History before this moment changes only through late data.</summary>
    public MeasuredTime SettledUntil => (clock.ReceivedNow() - SettledAfter).AsMeasured();

    /// <param name="days">Days that follow one another.</param>
    public async Task<DayTotals[]> ReadAsync(Subject subject, LocalDay[] days, CancellationToken cancellation)
    {
        var settledUntil = SettledUntil;
        var known = await store.ReadAsync(subject.Key, LocalDay.RangeOf(days), cancellation);
        var stored = Array.ConvertAll(days, day => DayTotals.Read(known.TotalsOf(day.Range)));

        var totals = new List<DayTotals>(days.Length);
        var toStore = new List<StoredDay>();
        while (totals.Count < days.Length)
        {
            var next = totals.Count;
            if (stored[next] is { } found)
            {
                totals.Add(found);
                continue;
            }

            // Missing days in a row are counted in one pass over history.
            var missingCount = stored.Skip(next).TakeWhile(day => day is null).Count();
            var missing = days[next..(next + missingCount)];
            foreach (var (day, counted) in missing.Zip(await CountAsync(subject.Key, missing, cancellation)))
            {
                totals.Add(counted);
                if (day.End <= settledUntil && IsWorthStoring(subject, day, counted))
                {
                    var revision = known.RevisionOf(day.Range);
                    toStore.Add(new StoredDay(subject.Key, day.Start.UnixMs, day.End.UnixMs, revision, counted.ToBytes()));
                }
            }
        }

        await KeepAsync(toStore, cancellation);
        return [.. totals];
    }

    /// <summary>Empty days before admission are not stored, or any date that somebody asks for would leave a row.</summary>
    private static bool IsWorthStoring(Subject subject, LocalDay day, DayTotals totals)
    {
        var wasSkippedByItsZone = day.End <= day.Start;
        var isEmptyBeforeAdmission = totals.PostureMs.Count == 0 && day.End <= MeasuredTime.From(subject.CreatedAt);
        return !wasSkippedByItsZone && !isEmptyBeforeAdmission;
    }

    private async Task KeepAsync(List<StoredDay> days, CancellationToken cancellation)
    {
        if (days.Count == 0)
        {
            return;
        }

        try
        {
            await store.WriteAsync(days, cancellation);
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            // A full disk must not keep anyone from reading: the days are counted again next time.
        }
    }

    private async Task<DayTotals[]> CountAsync(int subjectKey, LocalDay[] days, CancellationToken cancellation)
    {
        var counters = new DayCounters(days);
        var range = LocalDay.RangeOf(days);
        await foreach (var span in history.SpansAsync(subjectKey, Track.Posture, range, cancellation))
        {
            counters.AddPosture(span);
        }

        await foreach (var (minute, steps) in history.StepsAsync(subjectKey, range, cancellation))
        {
            counters.AddSteps(minute, steps);
        }

        // Read from a little earlier, to tell a turn that began before midnight from one that began with the day.
        var fromEarlier = range with { From = range.From.PlusMs(-1) };
        await foreach (var turn in history.SpansAsync(subjectKey, Track.Turn, fromEarlier, cancellation))
        {
            if (turn.Start >= range.From)
            {
                counters.AddTurn(turn.Start);
            }
        }

        return counters.Totals;
    }
}
