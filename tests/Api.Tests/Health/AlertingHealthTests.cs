using System.Net;
using System.Text.Json;
using BsnCloud.Domain.Frames;
using BsnCloud.Tests.Support.Api;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Tests.Health;

public sealed class AlertingHealthTests
{
    /// <summary>Longer than a refusal counts against health.</summary>
    private static readonly TimeSpan AWhile = TimeSpan.FromSeconds(5.5);

    [Fact]
    public async Task Field_case_40_a_full_disk_fails_the_proof_even_while_no_frame_comes_and_recovers_by_itself()
    {
        var clock = new ShiftedClock();
        await using var monitor = await Receiver.StartAsync();
        await using var service = await TestService.StartAsync(clock: clock, keys: [$"Heartbeat:Url={monitor.Url}", "Log:Level=Fatal"]);
        await service.Admin.AddSubjectAsync("ada");
        await Eventually.TrueAsync(() => !monitor.Messages.IsEmpty);

        // Free pages are room too, so they are used up first.
        await service.Database.FillToAsync(megabytes: 3);
        await service.Database.RunAsync("pragma max_page_count = 1");

        Assert.Contains("disk is full", (await FaultAsync(service, "disk_full")).Text("cause"));
        Assert.Equal("full", (await service.Admin.GetAsync("storage")).Text("state"));
        Assert.Contains("disk is full", await RefusalAsync(service, Fall(service)));

        await service.Database.RunAsync("pragma max_page_count = 1000000");
        clock.Advance(AWhile);

        await FaultAsync(service, null);
        await service.Admin.SendFramesAsync(Fall(service));
        await Eventually.GetAsync(() => service.Admin.AlertsAsync("ada"), alerts => alerts.Count == 1);
    }

    [Fact]
    public async Task Field_case_40_backlog_is_turned_away_first_and_live_frames_last()
    {
        var clock = new ShiftedClock();
        await using var service = await TestService.StartAsync(
            clock: clock, keys: ["Space:LimitMegabytes=10", "Space:ReserveMegabytes=1", "Log:Level=Fatal"]);
        await service.Admin.AddSubjectAsync("ada");
        var backlog = new Scene("ada").Do("walking", 5).EndingAt(service.NowMs - Seed.Hour);
        await StateAsync(service, "ok");

        await service.Database.FillToAsync(megabytes: 6.5);
        Assert.Contains("MB left", (await StateAsync(service, "low")).Text("warning"));

        await service.Database.FillToAsync(megabytes: 8.3);
        await StateAsync(service, "short");
        Assert.Contains("only live frames", await RefusalAsync(service, backlog));
        await service.Admin.SendFramesAsync(Fall(service));
        var alerts = await Eventually.GetAsync(() => service.Admin.AlertsAsync("ada"), found => found.Count == 1);
        await FaultAsync(service, null);

        await service.Database.FillToAsync(megabytes: 9.3);
        await FaultAsync(service, "disk_full");
        Assert.Contains("disk is full", await RefusalAsync(service, Fall(service)));
        await service.Admin.PostAsync($"alerts/{alerts[0].Text("id")}/resolve", new { outcome = "confirmed" });

        await service.Database.EmptyFillerAsync();
        await Eventually.TrueAsync(async () => await RefusalAsync(service, backlog) is null);
        clock.Advance(AWhile);
        await FaultAsync(service, null);
        await StateAsync(service, "ok");
    }

    [Fact]
    public async Task Field_case_40_every_role_says_that_no_worker_runs_and_answers_while_the_database_hangs()
    {
        var bus = $"Bus={await Servers.BusAsync()}";
        await using var front = await TestService.StartAsync(Store.Timescale, keys: [bus, "Roles=api,ingest"]);
        await FaultAsync(front, "no_worker");

        await using var worker = await TestService.StartAsync(keys: [bus, "Roles=inference", $"Database={front.Connection}"]);
        await FaultAsync(front, null);
        await FaultAsync(worker, null);

        await using (var db = front.Database.Open())
        {
            await using var holding = await db.Database.BeginTransactionAsync();
            await db.Database.ExecuteSqlRawAsync("lock table intake_outcomes");
            await FaultAsync(worker, "database");
        }

        await worker.StopAsync();
        await FaultAsync(front, "no_worker");
        await front.StopAsync();
    }

    private static List<Frame> Fall(TestService service) => new Scene("ada").Do("walking", 10).Fall().EndingAt(service.NowMs);

    /// <summary>Waits for this fault, or with null for health. It asks without a credential.</summary>
    private static async Task<JsonElement> FaultAsync(TestService service, string? fault)
    {
        using var http = new HttpClient();
        async Task<JsonElement> AskAsync()
        {
            using var response = await http.GetAsync($"{service.Url}/health/alerting");
            var health = JsonElement.Parse(await response.Content.ReadAsStringAsync());
            Assert.Equal(health.Text("fault") is null ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable, response.StatusCode);
            return health;
        }

        return await Eventually.GetAsync(AskAsync, health => health.Text("fault") == fault);
    }

    private static Task<JsonElement> StateAsync(TestService service, string state) =>
        Eventually.GetAsync(() => service.Admin.GetAsync("storage"), storage => storage.Text("state") == state);

    /// <summary>Null when the frames are taken.</summary>
    private static async Task<string?> RefusalAsync(TestService service, List<Frame> frames)
    {
        using var body = new ByteArrayContent(BinaryFrames.Write([.. frames]));
        using var response = await service.Admin.Http.PostAsync("/api/v1/frames", body);
        if (response.IsSuccessStatusCode)
        {
            return null;
        }

        Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync()).Text("detail");
    }
}
