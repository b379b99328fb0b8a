using BsnCloud.Api.Tests.Http;
using BsnCloud.Tests.Support.Api;
using static BsnCloud.Tests.Support.Api.Seed;

namespace BsnCloud.Api.Tests.Alerts;

public sealed class AlertListTests
{
    private static readonly long Start = Ms("2025-06-02T00:00:00Z");

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Alerts_are_answered_once_paged_counted_and_exported_as_text(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("ada", name: "=1+1");
        var falls = await Enumerable.Range(1, 5).ToAsyncEnumerable()
            .Select(async (int i, CancellationToken _) => await host.FallAsync(ada, Start + (i * Hour))).ToListAsync();
        var nurses = new[] { (await host.PersonAsync("one", "caregiver")).Browser, (await host.PersonAsync("two", "caregiver")).Browser };
        host.Clock.Advance(TimeSpan.FromSeconds(40));

        var answers = await Task.WhenAll(nurses.Select(nurse => nurse.PostAsync($"alerts/{falls[0].Id}/acknowledge")));
        await nurses[0].PostAsync($"alerts/{falls[0].Id}/resolve", new { outcome = "false_alarm", note = "@SUM(A1), \"really\"" });
        (await nurses[1].SendAsync("POST", $"alerts/{falls[0].Id}/resolve", new { outcome = "confirmed" })).Expect(409);

        Assert.Single(answers.DistinctBy(answer => answer.Text("acknowledgedBy")));
        Assert.Equal(4, (await host.Admin.AllPagesAsync("alerts?state=open&limit=1")).DistinctBy(alert => alert.Text("id")).Count());
        var counted = await host.Admin.GetAsync("alerts/statistics");
        Assert.Equal((5, 40, 1), (counted.Number("total"), counted.Number("medianSecondsToAcknowledge"), counted.Number("falseAlarms")));
        var row = CsvText.Parse((await host.Admin.TryGetAsync("alerts.csv?state=resolved")).Text)[1];
        Assert.Equal(("'=1+1", "'@SUM(A1), \"really\""), (row[2], row[^1]));
    }
}
