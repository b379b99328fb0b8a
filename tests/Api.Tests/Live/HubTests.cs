using BsnCloud.Api.Live;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage.Workers;
using BsnCloud.Tests.Support.Api;
using Microsoft.AspNetCore.Http.Connections;

namespace BsnCloud.Api.Tests.Live;

public sealed class HubTests
{
    [Theory]
    [InlineData(HttpTransportType.WebSockets)]
    [InlineData(HttpTransportType.LongPolling)]
    public async Task Each_version_of_an_alert_comes_once_whether_or_not_the_bus_carried_it(HttpTransportType transport)
    {
        await using var host = await ApiHost.StartAsync();
        var subject = await host.SubjectAsync("ada");
        await using var screen = await Screen.OpenAsync(await host.KeyAsync("reader"), watched: [], transport);

        var announced = await host.FallAsync(subject);
        await Eventually.TrueAsync(() => !screen.Alerts.IsEmpty);
        await host.Admin.PostAsync($"alerts/{announced.Id}/acknowledge");
        await Eventually.TrueAsync(() => screen.Alerts.Count >= 2);
        var lost = await host.FallAsync(subject, host.NowMs - Seed.Minute, announce: false);
        await Eventually.TrueAsync(() => screen.Alerts.Count >= 3);

        Assert.Equal(
            [($"{announced.Id}", "open"), ($"{announced.Id}", "acknowledged"), ($"{lost.Id}", "open")],
            screen.Alerts.Select(alert => (alert.Text("id"), alert.Text("state"))));
        Assert.Equal((await host.Admin.GetAsync($"alerts/{lost.Id}")).ToJsonString(), screen.Alerts.Last().ToJsonString());
        Assert.Single(await host.Admin.ItemsAsync("audit?action=ConnectLive"));
    }

    [Fact]
    public async Task A_screen_gets_only_what_it_may_see_and_watches()
    {
        await using var host = await ApiHost.StartAsync();
        var north = await host.WardAsync("North");
        var south = await host.WardAsync("South");
        var ada = await host.SubjectAsync("ada", north);
        var bob = await host.SubjectAsync("bob", south);
        var cy = await host.SubjectAsync("cy");
        await using var all = await Screen.OpenAsync(host.Admin);
        await using var nurse = await Screen.OpenAsync((await host.PersonAsync("nurse", "caregiver", north)).Browser, ["bob", "cy"]);
        await using var stranger = await Screen.OpenAsync(await host.KeyAsync("admin", "Elsewhere"), ["ada"]);

        Publish(host, ada, bob, cy);
        await host.FallAsync(bob);
        await Eventually.TrueAsync(() => all.Postures.Count == 3 && all.Alerts.Count == 1);
        var id = Guid.NewGuid();
        await host.RaiseAsync(new Alert
        {
            Id = id,
            OrganizationId = ada.OrganizationId,
            Kind = AlertKind.NoData,
            Priority = AlertPriority.Medium,
            At = host.Now,
            RaisedAt = host.Now,
            Covers = [new(id, ada.Key), new(id, bob.Key)],
        });
        await Eventually.TrueAsync(() => !nurse.Alerts.IsEmpty && !nurse.Postures.IsEmpty && !stranger.Heartbeats.IsEmpty);

        Assert.Equal("""["ada"]""", Assert.Single(nurse.Alerts)["subjects"]!.ToJsonString());
        Assert.Equal([("cy", "sitting")], nurse.Postures.Select(posture => (posture.Text("subject"), posture.Text("posture"))));
        Assert.Empty(stranger.Alerts.Concat(stranger.Postures));
    }

    [Fact]
    public async Task Withdrawn_access_holds_on_an_open_connection()
    {
        await using var host = await ApiHost.StartAsync();
        var ward = await host.WardAsync("North");
        var ada = await host.SubjectAsync("ada", ward);
        var unassigned = await host.SubjectAsync("cy");
        var (browser, id) = await host.PersonAsync("nurse", "caregiver", ward);
        await using var screen = await Screen.OpenAsync(browser);

        await host.Admin.PatchAsync($"users/{id}", """{"wards":[]}""");
        Publish(host, ada, unassigned);
        await host.FallAsync(ada);
        await host.FallAsync(unassigned);
        await Eventually.TrueAsync(() => !screen.Alerts.IsEmpty && !screen.Postures.IsEmpty && screen.Notices.Contains("subjectsChanged"));
        Assert.Equal(["cy", "cy"], screen.Alerts.Concat(screen.Postures).Select(message => message.Text("subject")));

        await host.Admin.PatchAsync($"users/{id}", new { disabled = true });
        await Eventually.TrueAsync(() => screen.IsClosed && screen.Notices.Contains("signedOut"));
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task A_key_revoked_in_another_process_and_a_sign_in_that_expires_end_their_connections(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        await using var peer = await host.StartPeerAsync();
        var key = await host.Admin.CreateAsync("keys", new { name = "wall", role = "reader" });
        await using var wall = await Screen.OpenAsync(new Visitor(host.Address, key.Text("key")));
        await using var person = await Screen.OpenAsync((await host.PersonAsync("nurse", "caregiver")).Browser);

        await peer.Admin.DeleteAsync($"keys/{key.Text("id")}");
        await Eventually.TrueAsync(() => wall.IsClosed && wall.Notices.Contains("signedOut"));
        Assert.False(person.IsClosed);

        host.Clock.Advance(TimeSpan.FromHours(13));
        await Eventually.TrueAsync(() => person.IsClosed && person.Notices.Contains("signedOut"));
    }

    [Fact]
    public async Task The_heartbeat_says_whether_anything_is_decoding()
    {
        await using var host = await ApiHost.StartAsync();
        await using var screen = await Screen.OpenAsync(host.Admin);

        await Eventually.TrueAsync(() => screen.Heartbeats.Any(beat => (bool)beat["database"]! && !(bool)beat["workers"]!));
        var now = host.Clock.ReceivedNow();
        var decoded = Partitions.All.Select(partition => new PartitionProgress(partition, now)).ToList();
        await host.Get<WorkerRoster>().BeatAsync(1, lag: TimeSpan.FromMilliseconds(1500), decoded, default);
        await host.Get<ProgressStore>().NoteRulesRanAsync(now, default);
        await Eventually.TrueAsync(() => screen.Heartbeats.Any(beat => (bool)beat["workers"]! && beat.Number("lagSeconds") == 1.5));

        // No ingest runs here.
        Assert.All(screen.Heartbeats, beat => Assert.Equal((false, "no_commit"), ((bool)beat["alerting"]!, beat.Text("fault"))));
    }

    [Fact]
    public async Task A_change_of_subjects_is_still_told_after_a_check_that_failed()
    {
        await using var host = await ApiHost.StartAsync();
        var ada = await host.SubjectAsync("ada");
        await host.Get<AccessWatch>().StopAsync(default);
        await using var screen = await Screen.OpenAsync(host.Admin);
        var log = new ListLogger<AccessWatch>();
        using var watch = new AccessWatch(host.Database, host.Get<LiveFeed>(), host.Get<LiveClients>(), host.Clock, log);
        await host.Database.RunAsync("alter table keys rename to lost_keys");
        await watch.StartAsync(default);

        // Again and again, because the watch starts to listen in its own time.
        await Eventually.TrueAsync(() =>
        {
            if (!log.Lines.IsEmpty)
            {
                return true;
            }

            host.Get<LiveFeed>().Publish(new AccessChanged(ada.OrganizationId));
            return false;
        });
        await host.Database.RunAsync("alter table lost_keys rename to keys");

        await Eventually.TrueAsync(() => screen.Notices.Contains("subjectsChanged"));
        await watch.StopAsync(default);
    }

    [Fact]
    public async Task Ten_thousand_subjects_all_reach_a_client_that_watches_everyone()
    {
        await using var host = await ApiHost.StartAsync();
        var first = await host.SubjectAsync("first");
        await using var db = host.Database.Open();
        var subjects = Enumerable.Range(1, 9_999)
            .Select(i =>
                new Subject { OrganizationId = first.OrganizationId, Id = $"s{i}", Name = "Simulated", CreatedAt = host.Now }).ToList();
        db.AddRange(subjects);
        await db.SaveChangesAsync();
        await using var all = await Screen.OpenAsync(host.Admin);
        await using var one = await Screen.OpenAsync(host.Admin, ["first"]);

        Publish(host, [first, .. subjects]);

        await Eventually.TrueAsync(() => all.Postures.Count == 10_000 && !one.Postures.IsEmpty);
        Assert.Single(one.Postures);
    }

    private static void Publish(ApiHost host, params Subject[] subjects) =>
        host.Get<LiveFeed>().Publish(new StatusesChanged([.. subjects.Select(subject => Seed.StatusOf(subject, host.NowMs, "sitting"))]));
}
