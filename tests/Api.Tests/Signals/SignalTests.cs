using BsnCloud.Domain.Frames;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Journal;
using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Api.Tests.Signals;

public sealed class SignalTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Samples_merge_nodes_of_different_rates_and_repeat_nothing_that_was_sent_twice(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("ada");
        var startMs = host.NowMs - Seed.Minute;
        var second = startMs / 1000;
        var chest = Seed.FrameOf("chest", startMs, 4, i => (i == 1 ? Sample.Missing : i, -20, 1000), rateHz: 20);
        var slower = Seed.FrameOf("=cmd", startMs, 2, _ => (1, 2, 3), rateHz: 10) with { Links = [new("chest", "ankle", [-6150])] };
        await host.FramesAsync(ada, chest, chest.Slice(2, 4), slower);

        var reply = await host.Admin.TryGetAsync($"subjects/ada/samples?from={startMs}&to={startMs + 151}");

        Assert.Equal(
            $"""
            time,chest_x,chest_y,chest_z,'=cmd_x,'=cmd_y,'=cmd_z,rssi:chest:ankle
            {second},0,-0.02,1,0.001,0.002,0.003,-61.5
            {second}.05,,-0.02,1,,,,
            {second}.1,0.002,-0.02,1,0.001,0.002,0.003,
            {second}.15,0.003,-0.02,1,,,,

            """,
            reply.Text);
        Assert.Equal(2, (await host.Admin.TryGetAsync($"subjects/ada/samples?from={startMs + 50}&to={startMs + 100}")).Text.Count('\n'));
    }

    [Fact]
    public async Task A_thinned_plot_keeps_the_impact_and_marks_the_gap()
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada");
        await host.FramesAsync(
            ada,
            Seed.FrameOf("waist", host.NowMs - 25_000, 500, i => (0, 0, i == 333 ? 7500 : 1000 + (i % 7))),
            Seed.FrameOf("waist", host.NowMs - 10_000, 500, _ => (1000, 0, 0)));

        var trace = (await host.Admin.GetAsync("subjects/ada/signal?points=50")).List("nodes").Single();

        var times = trace["time"]!.AsArray().GetValues<double>().ToList();
        var z = trace["z"]!.AsArray().Select(value => (double?)value).ToList();
        Assert.InRange(times.Count, 20, 55);
        Assert.Equal(times.Order().Distinct(), times);
        Assert.Equal(7.5, z.Max());
        Assert.Single(z, value => value is null);
        Assert.Contains(
            "10 minutes", (await host.Admin.TryGetAsync($"subjects/ada/signal?from={host.NowMs - Seed.Hour}")).Expect(400).Text("detail"));
    }

    [Fact]
    public async Task An_alerts_signal_comes_from_the_journal_and_later_from_its_own_copy()
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada");
        var frame = Seed.FrameOf("waist", host.NowMs - 3000, 150, i => (i, 0, 1000));
        await host.FramesAsync(ada, frame);
        var fall = await host.FallAsync(ada);
        var fresh = await host.Admin.GetAsync($"alerts/{fall.Id}/signal");
        Assert.Equal(150, fresh.List("nodes").Single().List("x").Count);

        await using var db = host.Database.Open();
        db.Add(new AlertSignal(fall.Id, BinaryFrames.Write([frame])));
        await db.SaveChangesAsync();
        await host.Get<FrameJournal>().EraseAsync(ada.Key, default);

        Assert.Equal(fresh.ToJsonString(), (await host.Admin.GetAsync($"alerts/{fall.Id}/signal")).ToJsonString());
    }
}
