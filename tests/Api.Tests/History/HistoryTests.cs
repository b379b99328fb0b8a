using BsnCloud.Storage.History;
using BsnCloud.Tests.Support.Api;
using static BsnCloud.Tests.Support.Api.Seed;

namespace BsnCloud.Api.Tests.History;

public sealed class HistoryTests
{
    private static readonly long Start = Ms("2025-06-02T00:00:00Z");

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Postures_are_joined_cut_filtered_and_added_up_in_buckets(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("ada");
        await host.PosturesAsync(
            ada, Start, ("supine", 150 * Minute), ("walking", 20 * Second), (null, 40 * Second), ("walking", 9 * Minute));
        await host.SpansAsync(ada, Track.Bout, Start, ("rest", 150 * Minute), ("activity", 10 * Minute));
        await host.StepsAsync(ada, Start + (151 * Minute), 90);
        await host.FallAsync(ada, Start + (159 * Minute));

        var cut = await host.Admin.ItemsAsync("subjects/ada/postures?from=2025-06-02T02:30:00%2B02:00&to=2025-06-02T02:30:10Z");
        Assert.Equal(
            [("supine", 30 * Minute, 150 * Minute), ("walking", 150 * Minute, (150 * Minute) + (10 * Second))],
            cut.Select(span => (span.Text("posture"), span.TimeMs("start") - Start, span.TimeMs("end") - Start)));
        Assert.Single(await host.Admin.ItemsAsync("subjects/ada/postures?posture=walking,running&minSeconds=60"));
        Assert.Equal(Start + (150 * Minute), (await host.Admin.ItemsAsync("subjects/ada/segments?kind=activity")).Single().TimeMs("start"));

        var buckets = await host.Admin.ItemsAsync($"subjects/ada/buckets?from={Start}&to={Start + (3 * Hour)}&minutes=120");
        Assert.Equal([7200, 1800], buckets.Select(bucket => bucket["postureSeconds"].Number("supine")));
        Assert.Equal(
            (1240, 600, 90, 1),
            (buckets[1].Number("noDataSeconds"), buckets[1].Number("activitySeconds"), buckets[1].Number("steps"),
                buckets[1]["alerts"].Number("fall")));
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Pages_and_the_export_hold_every_span_once_also_when_late_data_comes_between_pages(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("ada");
        await host.PosturesAsync(ada, Start, [.. Enumerable.Range(0, 9000).Select(i => (i % 2 == 0 ? "sitting" : "standing", 7 * Second))]);
        Assert.Equal(9001, (await host.Admin.TryGetAsync("subjects/ada/postures.csv")).Text.Count('\n'));

        var first = await host.Admin.GetAsync("subjects/ada/postures?limit=4500");
        await host.PosturesAsync(ada, Start - Hour, ("prone", Minute), ("supine", Minute));
        var second = await host.Admin.GetAsync($"subjects/ada/postures?limit=4500&cursor={first.Text("next")}");

        Assert.Null(second["next"]);
        Assert.Equal(
            Enumerable.Range(0, 9000).Select(i => Start + (i * 7 * Second)),
            first.List("items").Concat(second.List("items")).Select(span => span.TimeMs("start")));
    }

    [Fact]
    public async Task A_limit_or_a_malformed_query_is_refused_with_its_cause()
    {
        await using var host = await ApiHost.StartAsync();
        await host.SubjectAsync("ada");
        (string Query, string Cause)[] cases =
        [
            ("postures?limit=5001", "1 to 5000"), ("postures?limit=many", "limit"), ("postures?cursor=1abc", "'cursor'"),
            ("postures?from=yesterday", "'from'"),
            ("postures?from=1797843600", "milliseconds"), ("postures?from=2025-02-01&to=2025-01-01", "after"),
            ("postures.csv?posture=A%20B", "'posture'"), ("segments?kind=nap", "activity, rest"), ("buckets?from=2020-01-01", "366 days"),
            ("buckets?from=2025-01-01&to=2025-02-01&minutes=1", "5000"),
            ("summary?date=2025-02-30", "'date'"), ("summary?date=0001-01-01", "'date'"),
            ("summary?period=month", "day, week"), ("summaries?from=2020-01-01&to=2025-01-01", "731 days"),
        ];
        foreach (var (query, cause) in cases)
        {
            Assert.Contains(
                cause,
                (await host.Admin.TryGetAsync($"subjects/ada/{query}")).Expect(400).Text("detail"),
                StringComparison.OrdinalIgnoreCase);
        }

        Assert.Empty(await host.Admin.ItemsAsync("subjects/ada/postures?from=0001-01-01&to=9999-12-31"));
    }
}
