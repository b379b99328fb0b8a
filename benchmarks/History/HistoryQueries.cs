namespace BsnCloud.HistoryBenchmark;

/// <summary>What is measured: the same questions with a tenth of the history and with all of it.</summary>
internal sealed class HistoryQueries(SimulatedYear year, Probe probe)
{
    private const int AllDays = SimulatedYear.Days;
    private const int Tenth = AllDays / 10;
    private const int WarmUpRequests = 2000;
    private const int TimedRequests = 1000;

    private readonly Random random = new(1);

    public async Task RunAsync()
    {
        await year.RecordAsync(fromDaysAgo: Tenth, toDaysAgo: 1);
        await probe.WarmUpAsync(AnyDays(WarmUpRequests, within: Tenth));
        await probe.WarmUpAsync(Enumerable.Repeat(WeekSummary(subject: 0), 200));
        await probe.WarmUpAsync(Enumerable.Repeat(YearSummaries(subject: 0), 40));
        await probe.TimeAsync("A day's postures, with a tenth of the history", AnyDays(TimedRequests, within: Tenth));

        await year.RecordAsync(fromDaysAgo: AllDays, toDaysAgo: Tenth + 1);
        await probe.WarmUpAsync(AnyDays(WarmUpRequests, within: Tenth));
        await probe.TimeAsync("A day of that tenth, with all the history", AnyDays(TimedRequests, within: Tenth));
        await probe.TimeAsync("Any day's postures", AnyDays(TimedRequests, within: AllDays));

        await TimeSummariesAsync();
        await probe.WeighAsync("Export of a tenth of a year", $"s1/postures.csv?from={year.Date(Tenth)}");
        await probe.WeighAsync("Export of a year", "s1/postures.csv");
    }

    /// <summary>The service counts each day after its midnight. A first read is what follows an import or a change of time zone.</summary>
    private async Task TimeSummariesAsync()
    {
        // No subject is in both lists, or in the warm-up, so that none of their days has been counted.
        var weeks = Enumerable.Range(1, 150).Select(WeekSummary).ToList();
        var years = Enumerable.Range(160, 40).Select(YearSummaries).ToList();
        await probe.TimeAsync("A week's summary, no day counted before", weeks);
        await probe.TimeAsync("A week's summary", [.. weeks, .. weeks]);
        await probe.TimeAsync("A year's daily summaries, no day counted before", years);
        await probe.TimeAsync("A year's daily summaries", [.. years, .. years, .. years]);
    }

    private IEnumerable<string> AnyDays(int count, int within)
    {
        for (var i = 0; i < count; i++)
        {
            var subject = random.Next(SimulatedYear.Subjects);
            var daysAgo = 1 + random.Next(within);
            yield return $"s{subject}/postures?from={year.Date(daysAgo)}&to={year.Date(daysAgo - 1)}";
        }
    }

    private string WeekSummary(int subject) => $"s{subject}/summary?period=week&date={year.Date(7 + subject)}";

    private string YearSummaries(int subject) => $"s{subject}/summaries?from={year.Date(AllDays)}&to={year.Date(1)}";
}
