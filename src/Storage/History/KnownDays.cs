using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.History;

/// <summary>What is known of some days without reading their history.</summary>
/// <param name="revisions">By the start of each UTC day.</param>
/// <param name="days">By the start of each local day.</param>
public sealed class KnownDays(Dictionary<MeasuredTime, int> revisions, Dictionary<MeasuredTime, StoredDay> days)
{
    public int RevisionOf(MeasuredRange day)
    {
        var sum = 0;
        for (var utcDay = HistoryRevision.DayOf(day.From); utcDay < day.To; utcDay += HistoryRevision.Day)
        {
            sum += revisions.GetValueOrDefault(utcDay);
        }

        return sum;
    }

    /// <summary>Null when nothing is stored, or late data has changed the day since.</summary>
    public byte[]? TotalsOf(MeasuredRange day)
    {
        if (!days.TryGetValue(day.From, out var stored))
        {
            return null;
        }

        var isCurrent = stored.EndMs == day.To.UnixMs && stored.Revision == RevisionOf(day);
        return isCurrent ? stored.Totals : null;
    }
}
