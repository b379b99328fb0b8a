using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Summaries;

/// <summary>Deals history out to a <see cref="DayCounter"/> for each of some days that follow one another.</summary>
internal sealed class DayCounters(LocalDay[] days)
{
    private readonly DayCounter[] counters = Array.ConvertAll(days, _ => new DayCounter());

    /// <summary>Each track is read oldest first, so the search for a day goes on from the last one found.</summary>
    private int lastFound;

    public DayTotals[] Totals => Array.ConvertAll(counters, counter => counter.Totals);

    public void AddPosture(LabelledSpan span)
    {
        var start = span.Start;
        while (start < span.End)
        {
            var day = IndexOf(start);
            var end = MeasuredTime.Min(span.End, days[day].End);
            counters[day].Add(span with { Start = start, End = end });
            start = end;
        }
    }

    public void AddSteps(MeasuredTime minute, int steps) => counters[IndexOf(minute)].Steps += steps;

    public void AddTurn(MeasuredTime at) => counters[IndexOf(at)].Turns++;

    private int IndexOf(MeasuredTime time)
    {
        if (time < days[lastFound].Start)
        {
            lastFound = 0;
        }

        while (time >= days[lastFound].End)
        {
            lastFound++;
        }

        return lastFound;
    }
}
