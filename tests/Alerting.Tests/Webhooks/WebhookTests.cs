using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using BsnCloud.Tests.Support.Api;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Alerting.Tests.Webhooks;

public sealed class WebhookTests
{
    private const string Loopback = "Webhooks:AllowedNetworks=127.0.0.1";

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Each_step_of_an_alert_is_signed_and_sent_once_by_two_processes(Store store)
    {
        await using var receiver = await Receiver.StartAsync();
        await using var host = await ApiHost.StartAsync(store, Loopback);
        await using var peer = await host.StartPeerAsync(Loopback);
        var subject = await host.SubjectAsync("ada");
        await host.FallAsync(subject, host.NowMs - Seed.Hour);
        host.Clock.Advance(TimeSpan.FromSeconds(1));
        var webhook = await host.Admin.CreateAsync("webhooks", new { url = receiver.Url });

        var fall = await host.FallAsync(subject);
        peer.Get<Messaging.LiveFeed>().Publish(new Messaging.AlertsChanged([fall.Id]));
        await Eventually.TrueAsync(() => !receiver.Messages.IsEmpty);
        await using (var db = host.Database.Open())
        {
            (await db.Alerts.SingleAsync(alert => alert.Id == fall.Id)).EscalationLevel = 1;
            await db.SaveChangesAsync();
        }

        await Eventually.TrueAsync(() => receiver.Messages.Count >= 2);
        await peer.Admin.PostAsync($"alerts/{fall.Id}/acknowledge");
        host.Clock.Advance(TimeSpan.FromSeconds(1));
        await Eventually.TrueAsync(() => receiver.Messages.Count >= 3);
        await host.Admin.PostAsync($"alerts/{fall.Id}/resolve", new { outcome = "confirmed", note = "Ada is well" });
        await Eventually.TrueAsync(
            async () => (await LogAsync(host, webhook)).Count(delivery => delivery.Text("state") == "delivered") == 4);

        Assert.Equal(
            ["alert.raised", "alert.escalated", "alert.acknowledged", "alert.resolved"],
            receiver.Messages.Select(got => got.Json.Text("type")));
        Assert.All(receiver.Messages, got =>
        {
            var signed = Encoding.UTF8.GetBytes($"{got.Headers["webhook-id"]}.{got.Headers["webhook-timestamp"]}.{got.Body}");
            var signature = HMACSHA256.HashData(Convert.FromBase64String(webhook.Text("secret")["whsec_".Length..]), signed);
            Assert.Equal($"v1,{Convert.ToBase64String(signature)}", got.Headers["webhook-signature"]);
            Assert.Equal(($"{fall.Id}", "ada"), (got.Json["alert"].Text("id"), got.Json["alert"].Text("subject")));
            Assert.DoesNotContain("Ada", got.Body);
        });
        Assert.Null((await host.Admin.ItemsAsync("webhooks")).Single()["secret"]);
    }

    [Fact]
    public async Task A_restart_keeps_the_retries_and_finds_the_alerts_of_the_meantime()
    {
        await using var receiver = await Receiver.StartAsync();
        await using var host = await ApiHost.StartAsync(Store.Sqlite, Loopback);
        var subject = await host.SubjectAsync("ada");
        var webhook = await host.Admin.CreateAsync("webhooks", new { url = receiver.Url, includeNames = true });
        receiver.Status = 503;
        await host.FallAsync(subject);
        await Eventually.TrueAsync(async () => await LogAsync(host, webhook) is [var tried] && (int?)tried["status"] == 503);

        await host.StopAsync();
        host.Clock.Advance(TimeSpan.FromMinutes(10));
        await host.FallAsync(subject, announce: false);
        host.Clock.Advance(TimeSpan.FromMinutes(10));
        receiver.Status = 200;
        await using var restarted = await host.StartPeerAsync(Loopback);

        await Eventually.TrueAsync(
            async () => (await LogAsync(restarted, webhook)).Count(delivery => delivery.Text("state") == "delivered") == 2);
        Assert.Equal([1, 2], (await LogAsync(restarted, webhook)).Select(delivery => delivery.Number("attempts")));
        Assert.Equal(2, receiver.Messages.DistinctBy(got => got.Headers["webhook-id"]).Count());
        Assert.Equal("Ada Test", receiver.Messages.Last().Json["alert"].Text("subjectName"));
    }

    [Fact]
    public async Task A_delivery_is_given_up_after_a_day_and_other_kinds_and_organizations_are_not_sent()
    {
        await using var receiver = await Receiver.StartAsync();
        await using var host = await ApiHost.StartAsync(Store.Sqlite, Loopback);
        await (await host.KeyAsync("admin", "Elsewhere")).CreateAsync("webhooks", new { url = $"{receiver.Url}/elsewhere" });
        await host.Admin.CreateAsync("webhooks", new { url = $"{receiver.Url}/battery", kinds = new[] { "low_battery" } });
        var webhook = await host.Admin.CreateAsync("webhooks", new { url = receiver.Url });
        receiver.Status = 500;
        await host.FallAsync(await host.SubjectAsync("ada"));
        await Eventually.TrueAsync(async () => await LogAsync(host, webhook) is [var tried] && tried["error"] is not null);

        host.Clock.Advance(TimeSpan.FromHours(25));

        await Eventually.TrueAsync(async () => (await LogAsync(host, webhook))[0].Text("state") == "failed");
        Assert.Equal(["/hook", "/hook"], receiver.Messages.Select(got => got.Path));
    }

    [Fact]
    public async Task A_test_follows_no_redirect_and_a_target_that_is_no_longer_allowed_is_not_called()
    {
        await using var receiver = await Receiver.StartAsync();
        await using var host = await ApiHost.StartAsync(Store.Sqlite, Loopback);
        await using var strict = await host.StartPeerAsync();
        var test = $"webhooks/{(await host.Admin.CreateAsync("webhooks", new { url = receiver.Url })).Text("id")}/test";

        Assert.Contains("Webhooks:AllowedNetworks", (await strict.Admin.PostAsync(test)).Text("error"));
        (await strict.Admin.SendAsync("POST", "webhooks", new { url = receiver.Url })).Expect(400);
        Assert.Empty(receiver.Messages);

        Assert.Equal("delivered", (await host.Admin.PostAsync(test)).Text("state"));
        receiver.Status = 307;
        var redirected = await host.Admin.PostAsync(test);
        Assert.Equal(
            ("failed", "The receiver answered 307. Redirects are not followed."), (redirected.Text("state"), redirected.Text("error")));
        Assert.Equal(["/hook", "/hook"], receiver.Messages.Select(got => got.Path));
    }

    private static Task<List<JsonNode>> LogAsync(ApiHost host, JsonNode webhook) =>
        host.Admin.AllPagesAsync($"webhooks/{webhook.Text("id")}/deliveries?limit=3");
}
