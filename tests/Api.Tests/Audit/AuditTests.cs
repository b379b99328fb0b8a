using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Api.Tests.Audit;

public sealed class AuditTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Reads_changes_and_refusals_are_recorded_by_id_and_never_by_name(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var fall = await host.FallAsync(await host.SubjectAsync("p1", name: "Ada Lovelace"));
        await host.SubjectAsync("p2", await host.WardAsync("South"));
        var nurse = (await host.PersonAsync("nurse", "caregiver")).Browser;
        (string Method, string Path, object? Body)[] requests =
        [
            ("GET", "subjects?search=Lovelace", null), ("GET", "subjects/p1/postures.csv", null), ("GET", "/fhir/Observation", null),
            ("POST", $"alerts/{fall.Id}/resolve", new { note = "Lovelace is well" }), ("PATCH", "subjects/p1", new { room = "Lovelace's" }),
            ("GET", "subjects/p2", null), ("DELETE", "subjects/p1", null),
        ];
        foreach (var (method, path, body) in requests)
        {
            host.Clock.Advance(TimeSpan.FromSeconds(1));
            await nurse.SendAsync(method, path, body);
        }

        var entries = await host.Admin.AllPagesAsync("audit?actor=NURSE@&limit=3");

        Assert.Equal(
            [
                ("EraseSubject", "p1", 403), ("GetSubject", "p2", 404), ("ChangeSubject", "p1", 200), ("ResolveAlert", "p1", 200),
                ("FhirSearchObservation", "p1", 200), ("ExportPostures", "p1", 200), ("ListSubjects", null, 200), ("SignIn", null, 200),
            ],
            entries.Select(entry => (entry.Text("action"), (string?)entry["subject"], (int)entry["status"]!)));
        Assert.DoesNotContain("Lovelace", (await host.Admin.TryGetAsync("audit")).Text);
        Assert.Equal(2, (await host.Admin.ItemsAsync("audit?subject=p2")).Count);
        Assert.Empty(await (await host.KeyAsync("admin", "Elsewhere")).ItemsAsync("audit"));
        foreach (var method in new[] { "POST", "PUT", "PATCH", "DELETE" })
        {
            (await host.Admin.SendAsync(method, "audit")).Expect(405);
        }
    }

    [Fact]
    public async Task A_screens_polling_is_recorded_once_in_five_minutes_and_a_keys_every_time()
    {
        await using var host = await ApiHost.StartAsync();
        await host.SubjectAsync("p1");
        var nurse = (await host.PersonAsync("nurse", "caregiver")).Browser;
        var reader = await host.KeyAsync("reader");
        for (var poll = 0; poll < 6; poll++)
        {
            if (poll == 3)
            {
                host.Clock.Advance(TimeSpan.FromMinutes(5));
            }

            await Task.WhenAll(nurse.GetAsync("subjects/p1/signal"), reader.GetAsync("subjects/p1/signal"));
        }

        Assert.Equal(2, (await host.Admin.ItemsAsync("audit?action=GetSignal&actor=nurse")).Count);
        Assert.Equal(6, (await host.Admin.ItemsAsync("audit?action=GetSignal&actor=reader")).Count);
    }
}
