using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Access;
using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Api.Tests.Subjects;

public sealed class SubjectTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task The_list_pages_searches_and_shows_what_the_sending_nodes_cover(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var ada = await host.SubjectAsync("bed 1%", name: "<b>Ada</b>");
        await host.SubjectAsync("bed-2", name: "Bob");
        await host.SubjectAsync("cot-3", name: "Cy");
        await host.Admin.PostAsync("subjects/cot-3/discharge");
        var now = MeasuredTime.From(host.Now);
        await host.StoreAsync(
            Seed.StatusOf(ada, host.NowMs, "sitting", new("thigh", now, 0.5), new("chest", now - TimeSpan.FromHours(1), 0.01)));

        var live = (await host.Admin.ItemsAsync("subjects?search=ADA")).Single();

        Assert.Equal(("sitting", host.NowMs), (live["current"].Text("posture"), live["current"].TimeMs("measuredAt")));
        Assert.False((bool)live["coverage"]!["falls"]!);
        Assert.Equal(live.ToJsonString(), (await host.Admin.GetAsync("subjects/bed%201%25")).ToJsonString());
        Assert.Null((await host.Admin.GetAsync("subjects/bed-2"))["current"]);
        Assert.Equal(2, (await host.Admin.AllPagesAsync("subjects?limit=1")).Count);
        Assert.Equal(3, (await host.Admin.AllPagesAsync("subjects?limit=2&status=all")).Count);
        Assert.Single(await host.Admin.ItemsAsync("subjects?search=%25"));
        (await host.Admin.SendAsync("POST", "subjects", new { id = "cot-3" })).Expect(409);
        await (await host.KeyAsync("admin", "Elsewhere")).CreateAsync("subjects", new { id = "cot-3" });
    }

    [Fact]
    public async Task A_bad_change_names_its_cause_and_stores_nothing()
    {
        await using var host = await ApiHost.StartAsync();
        await host.SubjectAsync("ada");
        var before = (await host.Admin.GetAsync("subjects/ada")).ToJsonString();
        (string Body, string Cause)[] cases =
        [
            ("""{"id":"a/b"}""", "slash"),
            ("""{"name":" "}""", "'name'"),
            ("""{"room":"2","timeZone":"Mars/Olympus"}""", "IANA"),
            ("""{"timeZone":"../zoneinfo/UTC"}""", "IANA"),
            ($$"""{"ward":"{{Guid.Empty}}"}""", "'ward'"),
            ("""{"decoder":"magic"}""", "tilt-table"),
            ("""{"mounting":"x,x,z"}""", "not a mounting"),
            ("""{"nodes":[null]}""", "nodes.node"),
            ("""{"nodes":[{"node":"a","placement":"nose"}]}""", "not a placement"),
            ("""{"nodes":[{"node":"a","placement":"chest"},{"node":"a","placement":"thigh"}]}""", "twice"),
            ("""{"identifiers":[{"system":"our own","value":"1"}]}""", "URI"),
            ("""{"monitoring":{"turnEveryMinutes":0}}""", "turnEveryMinutes"),
            ("""{"monitoring":{"bedExit":{"from":"22:00"}}}""", "bedExit"),
            ("""{"monitoring":{"turnEvery":120}}""", "monitoring.turnEvery"),
            ("""{"room":12}""", "'room'"),
            ("""{"room":""", "not valid JSON"),
        ];
        foreach (var (body, cause) in cases)
        {
            Assert.Contains(cause, (await host.Admin.SendAsync("PATCH", "subjects/ada", body)).Expect(400).Text("detail"));
        }

        host.Admin.Headers["Expect"] = "100-continue";
        Assert.Contains(
            "1048576", (await host.Admin.SendAsync("PATCH", "subjects/ada", new string(' ', 2 << 20))).Expect(413).Text("detail"));
        Assert.Equal(before, (await host.Admin.GetAsync("subjects/ada")).ToJsonString());
    }

    [Fact]
    public async Task A_caregiver_merges_monitoring_and_pauses_it_but_cannot_move_a_person()
    {
        await using var host = await ApiHost.StartAsync();
        var ward = await host.WardAsync("North");
        await host.SubjectAsync("ada", ward);
        var nurse = (await host.PersonAsync("nurse", "caregiver", ward)).Browser;

        await nurse.PatchAsync("subjects/ada", """{"monitoring":{"turnEveryMinutes":120,"bedExit":{"from":"22:00","to":"06:00"}}}""");
        var monitoring = (await nurse.PatchAsync("subjects/ada", """{"monitoring":{"turnEveryMinutes":null}}"""))["monitoring"]!;
        Assert.Equal((null, "22:00:00"), ((double?)monitoring["turnEveryMinutes"], monitoring["bedExit"].Text("from")));
        (await nurse.SendAsync("PATCH", "subjects/ada", """{"ward":null}""")).Expect(403);

        var paused = await nurse.PostAsync("subjects/ada/pause", new { minutes = 30, reason = "Shower" });
        Assert.Equal(host.NowMs + (30 * Seed.Minute), paused["pause"].TimeMs("until"));
        host.Clock.Advance(TimeSpan.FromMinutes(31));
        Assert.Null((await nurse.GetAsync("subjects/ada"))["pause"]);
        await nurse.PostAsync("subjects/ada/pause", new { minutes = 30 });
        Assert.Null((await nurse.SendAsync("DELETE", "subjects/ada/pause")).Expect(200)["pause"]);
    }

    [Fact]
    public async Task Calibration_needs_fresh_still_signal_and_finds_which_way_is_up()
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada");
        await host.FramesAsync(ada, Seed.FrameOf("chest", host.NowMs - Seed.Minute, 250, _ => (0, 0, 1000)));
        Assert.Contains("Check the sensors", (await host.Admin.SendAsync("POST", "subjects/ada/calibrate")).Expect(409).Text("detail"));

        await host.FramesAsync(ada, Seed.FrameOf("chest", host.NowMs - 5000, 250, i => (0, 0, 1000 + (int)(300 * Math.Sin(i / 4.0)))));
        Assert.Contains("'chest' moved", (await host.Admin.SendAsync("POST", "subjects/ada/calibrate")).Expect(409).Text("detail"));

        await host.FramesAsync(ada, Seed.FrameOf("chest", host.NowMs, 200, i => (600 + (i % 5), -800, 0)));
        host.Clock.Advance(TimeSpan.FromSeconds(5));
        var node = (await host.Admin.PostAsync("subjects/ada/calibrate")).List("nodes").Single();
        Assert.InRange(Vector3.Distance(new(0.6f, -0.8f, 0), Mounting.Parse(node.Text("mounting")).Up!.Value), 0, 0.01);
    }

    [Fact]
    public async Task A_phone_key_is_for_one_subject_and_ends_with_its_time_or_the_stay()
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada");
        var keys = host.Get<KeyDirectory>();
        var brief = (await host.Admin.CreateAsync("subjects/ada/phone", new { hours = 1 })).Text("key");
        var usual = (await host.Admin.CreateAsync("subjects/ada/phone", new { placement = "thigh" })).Text("key");
        Assert.Equal(ada.Key, (await keys.FindAsync(brief, default))?.SubjectKey);
        Assert.Equal("thigh", (await host.Admin.GetAsync("subjects/ada")).List("nodes").Single().Text("placement"));

        host.Clock.Advance(TimeSpan.FromHours(1));
        Assert.Null(await keys.FindAsync(brief, default));
        Assert.NotNull(await keys.FindAsync(usual, default));

        await host.Admin.PostAsync("subjects/ada/discharge");
        (await host.Admin.SendAsync("POST", "subjects/ada/phone")).Expect(409);
        Assert.Null((await host.Admin.PostAsync("subjects/ada/readmit"))["dischargedAt"]);
        Assert.Null(await keys.FindAsync(usual, default));
    }

    /// <summary>Field case 17.</summary>
    [Fact]
    public async Task Earlier_data_stays_with_the_first_patient_when_sensor_and_bed_pass_to_the_next()
    {
        await using var host = await ApiHost.StartAsync();
        var wearing = new { nodes = new[] { new { node = "imu-7", placement = "chest" } } };
        var first = await host.SubjectAsync("bed-12");
        await host.Admin.PatchAsync("subjects/bed-12", wearing);
        await host.FramesAsync(first, Seed.FrameOf("imu-7", host.NowMs - Seed.Hour, 1, _ => (111, 0, 0)));
        await host.PosturesAsync(first, host.NowMs - Seed.Hour, ("supine", Seed.Minute));
        await host.FallAsync(first);
        var patient = (await host.Admin.GetAsync("/fhir/Patient")).List("entry").Single()["resource"].Text("id");
        await host.Admin.PostAsync("subjects/bed-12/discharge");
        await host.Admin.PatchAsync("subjects/bed-12", new { id = "bed-12-before" });

        var second = await host.SubjectAsync("bed-12", name: "Bob");
        await host.Admin.PatchAsync("subjects/bed-12", wearing);
        await host.FramesAsync(second, Seed.FrameOf("imu-7", host.NowMs, 1, _ => (222, 0, 0)));

        Assert.EndsWith(",0.222,0,0", (await host.Admin.TryGetAsync("subjects/bed-12/samples")).Text.Trim().Split('\n')[1..].Single());
        Assert.EndsWith(
            ",0.111,0,0", (await host.Admin.TryGetAsync("subjects/bed-12-before/samples")).Text.Trim().Split('\n')[1..].Single());
        Assert.Empty(await host.Admin.ItemsAsync("subjects/bed-12/postures"));
        Assert.Empty(await host.Admin.ItemsAsync("alerts?subject=bed-12"));
        Assert.Single(await host.Admin.ItemsAsync("subjects/bed-12-before/postures"));
        Assert.Single(await host.Admin.ItemsAsync("alerts?subject=bed-12-before"));
        Assert.Equal("Ada Test", (await host.Admin.GetAsync($"/fhir/Patient/{patient}")).List("name")[0].Text("text"));
    }
}
