using BsnCloud.Api.SignIn;
using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Api.Tests.SignIn;

public sealed class SignInTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task The_setup_link_survives_a_mistake_and_works_once(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        var browser = new Visitor(host.Address);
        var token = (await SetupLink.IssueAsync(host.Services, default))!.Split('=')[1];
        Task<Reply> SetUpAsync(string token, string password) =>
            browser.SendAsync("POST", "setup", new { token, organization = "New", name = "First", email = "first@example.org", password });
        Assert.True((bool)(await browser.GetAsync("session"))["setupNeeded"]!);

        (await SetUpAsync("wrong", Seed.Password)).Expect(403);
        Assert.Contains("12", (await SetUpAsync(token, "short")).Expect(400).Text("detail"));
        Assert.Equal("admin", (await SetUpAsync(token, Seed.Password)).Expect(200)["user"].Text("role"));

        Assert.Single(await browser.ItemsAsync("users"));
        (await SetUpAsync(token, Seed.Password)).Expect(403);
        Assert.Null(await SetupLink.IssueAsync(host.Services, default));
    }

    [Fact]
    public async Task Five_wrong_passwords_lock_an_account_and_the_answer_gives_nothing_away()
    {
        await using var host = await ApiHost.StartAsync();
        var (_, id) = await host.PersonAsync("nurse", "caregiver");
        var browser = new Visitor(host.Address);
        var unknown = await browser.SignInAsync("nobody@example.org");

        var guesses = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => browser.SignInAsync("NURSE@example.org", "a wrong password")));

        Assert.All(
            [.. guesses, await browser.SignInAsync("nurse@example.org")],
            reply => Assert.Equal((401, unknown.Detail), (reply.Status, reply.Detail)));
        Assert.Equal(6, (await host.Admin.ItemsAsync("audit?action=SignIn&actor=nurse")).Count(entry => entry.Number("status") == 401));
        await host.Admin.PatchAsync($"users/{id}", new { password = "another long password" });
        (await browser.SignInAsync("nurse@example.org", "another long password")).Expect(200);
    }

    [Fact]
    public async Task A_change_by_cookie_needs_the_token_of_that_sign_in()
    {
        await using var host = await ApiHost.StartAsync();
        var browser = (await host.PersonAsync("one", "admin")).Browser;
        var other = (await host.PersonAsync("two", "admin")).Browser;
        foreach (var token in new[] { "", other.Headers["X-CSRF-Token"] })
        {
            browser.Headers["X-CSRF-Token"] = token;
            Assert.Contains("X-CSRF-Token", (await browser.SendAsync("POST", "wards", new { name = "North" })).Expect(403).Text("detail"));
        }

        browser.Headers["X-CSRF-Token"] = (await browser.GetAsync("session")).Text("csrfToken");
        await browser.CreateAsync("wards", new { name = "North" });
    }

    [Fact]
    public async Task The_cookie_is_hidden_from_scripts_and_secure_away_from_loopback()
    {
        await using var host = await ApiHost.StartAsync();
        await host.PersonAsync("nurse", "caregiver");
        var browser = new Visitor(host.Address) { Headers = { ["Host"] = "ward.example" } };

        var cookie = (await browser.SignInAsync("nurse@example.org")).Message.Headers.GetValues("Set-Cookie").Single();

        Assert.All(["; secure", "; httponly", "; samesite=lax"], attribute => Assert.Contains(attribute, cookie));
        browser.Headers["Origin"] = "http://ward.example";
        Assert.Contains("HTTPS", (await browser.SignInAsync("nurse@example.org")).Expect(400).Text("detail"));
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task A_sign_in_holds_in_every_process_until_it_is_ended_or_idle(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        await using var peer = await host.StartPeerAsync();
        var browser = (await host.PersonAsync("nurse", "caregiver")).Browser;
        var idle = new Visitor(host.Address);
        var copied = new Visitor(peer.Address);
        await idle.SignInAsync("nurse@example.org");
        copied.Cookies.Add(new System.Net.Cookie("bsn.session", browser.Cookies.GetAllCookies().Single().Value, "/", "127.0.0.1"));

        for (var shift = 0; shift < 3; shift++)
        {
            host.Clock.Advance(TimeSpan.FromHours(8));
            await copied.GetAsync("subjects");
        }

        (await idle.TryGetAsync("subjects")).Expect(401);
        await idle.SignInAsync("nurse@example.org");
        (await browser.SendAsync("POST", "session/password", new { current = Seed.Password, @new = "another long password" })).Expect(204);
        (await idle.TryGetAsync("subjects")).Expect(401);
        await browser.DeleteAsync("session");
        (await copied.TryGetAsync("subjects")).Expect(401);
    }

    [Fact]
    public async Task Each_key_has_its_own_allowance_and_each_address_its_sign_in_attempts()
    {
        await using var host =
            await ApiHost.StartAsync(Store.Sqlite, "Api:RequestBurst=3", "Api:RequestsPerSecond=1", "Api:SignInsPerMinute=2");
        var reader = await host.KeyAsync("reader");
        var browser = new Visitor(host.Address);

        var refused = (await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => reader.TryGetAsync("decoders"))))
            .First(reply => reply.Status != 200);
        var attempts = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => browser.SignInAsync("nobody@example.org")));

        Assert.Contains("after a burst of 3", refused.Expect(429).Text("detail"));
        Assert.NotNull(refused.Message.Headers.RetryAfter);
        Assert.Contains("2 attempts a minute", attempts.First(reply => reply.Status == 429).Detail);
        await host.Admin.GetAsync("decoders");
    }
}
