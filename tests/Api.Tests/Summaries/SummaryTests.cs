using System.Text.Json.Nodes;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain.Alerts;
using BsnCloud.Storage.History;
using BsnCloud.Tests.Support.Api;
using Microsoft.EntityFrameworkCore;
using static BsnCloud.Tests.Support.Api.Seed;

namespace BsnCloud.Api.Tests.Summaries;

public sealed class SummaryTests
{
    private static readonly long Monday = Ms("2025-06-02T00:00:00Z");

    /// <summary>Field case 12.</summary>
    [Theory]
    [InlineData("Europe/Berlin", "2025-03-30", "2025-03-29T23:00:00Z", 23)]
    [InlineData("Europe/Berlin", "2025-10-26", "2025-10-25T22:00:00Z", 25)]
    [InlineData("America/Santiago", "2025-09-07", "2025-09-07T04:00:00Z", 23)]
    [InlineData("America/Havana", "2025-11-02", "2025-11-02T04:00:00Z", 25)]
    [InlineData("Australia/Lord_Howe", "2025-10-05", "2025-10-04T13:30:00Z", 23.5)]
    public async Task A_day_on_which_the_clocks_change_adds_up_and_names_its_zone(string zone, string date, string start, double hours)
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada", timeZone: zone);
        await host.PosturesAsync(ada, Ms(start) - Hour, ("supine", 9 * Hour), (null, 2 * Hour), ("not_worn", Hour), ("sitting", 30 * Hour));

        var day = await host.Admin.GetAsync($"subjects/ada/summary?date={date}");
        var week = await host.Admin.GetAsync($"subjects/ada/summary?date={date}&period=week");

        Assert.Equal((zone, Ms(start), hours * 3600), (day.Text("timeZone"), day.TimeMs("start"), day.Number("daySeconds")));
        Assert.Equal(
            (8 * 3600, 2 * 3600, (hours - 3) * 3600),
            (day["postureSeconds"].Number("supine"), day.Number("noDataSeconds"), day.Number("wearSeconds")));
        Assert.Equal((144 + hours) * 3600, week.Number("daySeconds"));
        Assert.All([day, week], summary => Assert.Equal(summary.Number("daySeconds"), PartsOf(summary)));
    }

    [Fact]
    public void In_every_zone_each_day_starts_at_the_first_moment_of_its_date()
    {
        foreach (var zone in TimeZoneInfo.GetSystemTimeZones())
        {
            foreach (var day in LocalDay.Between(new(2025, 1, 1), new(2025, 12, 31), zone))
            {
                var start = day.Start.ToDateTimeOffset();
                Assert.Equal(
                    (zone.Id, day.Date.AddDays(-1), day.Date),
                    (zone.Id, LocalDay.DateOf(start.AddSeconds(-1), zone), LocalDay.DateOf(start, zone)));
            }
        }
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task A_day_counts_what_happened_and_late_data_and_verdicts_correct_it(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("ada");
        await host.PosturesAsync(
            ada,
            Monday,
            ("supine", 2 * Hour), ("lying_left", 3 * Second), ("supine", Hour), // A flicker does not end the stillness.
            ("sitting", Minute), ("unknown", 2 * Second), ("standing", 5 * Second), // One rise.
            ("walking", 6 * Second), ("standing", 3 * Second), ("stairs_up", 6 * Second), // One bout.
            ("sitting", Minute), ("standing", Second), ("sitting", Minute), // No rise.
            (null, Hour), ("walking", 8 * Second), ("not_worn", 5 * Hour)); // Neither a rise, nor a bout, nor stillness.
        await host.SpansAsync(ada, Track.Turn, Monday - 500, ("turn", Second), (null, Hour), ("turn", Second));
        await host.StepsAsync(ada, Monday + (3 * Hour), 25);
        var fall = await host.FallAsync(ada, Monday + Hour);
        await host.FallAsync(ada, Monday + Day);
        foreach (var minutesLate in new[] { -5, 5 })
        {
            var due = DateTimeOffset.FromUnixTimeMilliseconds(Monday + Hour);
            var turn = new Alert
            {
                Id = Guid.NewGuid(),
                OrganizationId = ada.OrganizationId,
                SubjectKey = ada.Key,
                Kind = AlertKind.TurnDue,
                Priority = AlertPriority.Medium,
                At = due,
                RaisedAt = due.AddMinutes(-15),
            };
            turn.Resolve(null, null, null, due.AddMinutes(minutesLate));
            await host.RaiseAsync(turn);
        }

        string[] names = ["steps", "walkingBouts", "sitToStands", "longestStillSeconds", "turns", "overdueTurns", "falls", "falseAlarms"];
        Task<JsonNode> ReadAsync() => host.Admin.GetAsync("subjects/ada/summary?date=2025-06-02");
        var counted = await ReadAsync();
        Assert.Equal([25, 1, 1, 10_803, 1, 1, 1, 0], names.Select(counted.Number));
        await using var db = host.Database.Open();
        Assert.True(await db.Set<StoredDay>().AnyAsync(day => day.StartMs == Monday));
        Assert.Equal(counted.ToJsonString(), (await ReadAsync()).ToJsonString());

        await host.PosturesAsync(ada, Monday + (20 * Hour), ("walking", Minute));
        await host.StepsAsync(ada, Monday + (20 * Hour), 100);
        await host.Admin.PostAsync($"alerts/{fall.Id}/resolve", new { outcome = "false_alarm" });

        var corrected = await ReadAsync();
        Assert.Equal([125, 2, 1, 10_803, 1, 1, 0, 1], names.Select(corrected.Number));
        Assert.Equal(counted.Number("noDataSeconds") - 60, corrected.Number("noDataSeconds"));
    }

    [Fact]
    public async Task A_week_is_compared_with_the_worn_days_of_the_four_before()
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada");
        (int Day, int HoursWorn, int Steps)[] worn =
            [(-29, 10, 9000), (-28, 10, 3000), (-1, 10, 5000), (-2, 1, 10), (0, 10, 2500), (6, 10, 3500), (3, 1, 10)];
        foreach (var (day, hoursWorn, steps) in worn)
        {
            await host.PosturesAsync(ada, Monday + (day * Day), ("sitting", hoursWorn * Hour));
            await host.StepsAsync(ada, Monday + (day * Day), steps);
        }

        var week = await host.Admin.GetAsync("subjects/ada/summary?date=2025-06-05&period=week");

        Assert.Equal(("2025-06-02", 6010), (week.Text("date"), week.Number("steps")));
        Assert.Equal("""{"perDay":3000,"usual":4000,"change":-1000,"percent":-25}""", week["comparison"]!["steps"]!.ToJsonString());
        Assert.Equal(
            week.ToJsonString(),
            (await host.Admin.ItemsAsync("subjects/ada/summaries?from=2025-06-01&to=2025-06-02&period=week"))[1].ToJsonString());
        var days = await host.Admin.ItemsAsync("subjects/ada/summaries?from=2025-06-02&to=2025-06-08");
        Assert.Equal([2500, 0, 0, 10, 0, 0, 3500], days.Select(day => day.Number("steps")));
        Assert.StartsWith(
            "2025-06-02,UTC,86400,50400,36000,2500,",
            (await host.Admin.TryGetAsync("subjects/ada/summaries.csv?from=2025-06-02&to=2025-06-02")).Text.Split('\n')[1]);
    }

    [Fact]
    public async Task Today_follows_live_history_and_says_how_much_of_it_is_still_to_come()
    {
        await using var host = await ApiHost.StartAsync();
        host.Clock.SetUtcNow(new DateTimeOffset(host.Now.UtcDateTime.Date.AddHours(30), TimeSpan.Zero));
        var ada = await host.SubjectAsync("ada");
        Assert.Equal(0, (await host.Admin.GetAsync("subjects/ada/summary")).Number("wearSeconds"));

        await host.PosturesAsync(ada, host.NowMs - Minute, ("sitting", Minute));

        var today = await host.Admin.GetAsync("subjects/ada/summary");
        Assert.Equal((60, 18 * 3600, 86_400), (today.Number("wearSeconds"), today.Number("futureSeconds"), PartsOf(today)));
    }

    private static double PartsOf(JsonNode summary) =>
        summary["postureSeconds"]!.AsObject().Sum(posture => (double)posture.Value!) + summary.Number("noDataSeconds");
}
