using BsnCloud.Api.Tests.Live;
using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Api.Tests.SignIn;

public sealed class HospitalSignInTests
{
    [Fact]
    public async Task A_verified_address_opens_its_account_and_then_only_that_identity_does()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var host = await ApiHost.StartAsync(
            Store.Sqlite,
            $"Oidc:Authority={provider.Url}",
            $"Oidc:ClientId={IdentityProvider.ClientId}",
            $"Oidc:ClientSecret={IdentityProvider.ClientSecret}",
            $"Oidc:Organization={Seed.Home}");
        var nurse = await host.Admin.CreateAsync("users", new { name = "Nurse", email = "nurse@example.org", role = "caregiver" });
        await (await host.KeyAsync("admin", "Elsewhere")).CreateAsync(
            "users", new { name = "Other", email = "other@example.org", role = "admin" });

        async Task<(string Landed, string? Email)> SignInAsync(string sub, string email, bool verified = true, bool sameBrowser = true)
        {
            provider.Person = new() { ["sub"] = sub, ["email"] = email, ["email_verified"] = verified };
            var browser = new Visitor(host.Address);
            var providersPage = await RedirectOfAsync(browser, "session/oidc");
            var callback = await RedirectOfAsync(browser, providersPage);
            if (!sameBrowser)
            {
                browser = new Visitor(host.Address);
            }

            var landed = await RedirectOfAsync(browser, callback);
            var session = await browser.GetAsync("session");
            return (landed, (string?)session["user"]?["email"]);
        }

        (string, string?) refused = ("/?signInError=account", null);
        Assert.Equal(refused, await SignInAsync("1", "nurse@example.org", verified: false));
        Assert.Equal(refused, await SignInAsync("2", "stranger@example.org"));
        Assert.Equal(refused, await SignInAsync("3", "other@example.org"));
        Assert.Equal(("/?signInError=provider", null), await SignInAsync("1", "nurse@example.org", sameBrowser: false));
        Assert.Equal(("/", "nurse@example.org"), await SignInAsync("1", "nurse@example.org"));
        Assert.Equal(("/", "nurse@example.org"), await SignInAsync("1", "married@example.org"));
        Assert.Equal(refused, await SignInAsync("4", "nurse@example.org"));
        await host.Admin.PatchAsync($"users/{nurse.Text("id")}", new { disabled = true });
        Assert.Equal(refused, await SignInAsync("1", "nurse@example.org"));
        Assert.Equal(3, (await host.Admin.ItemsAsync("audit?action=HospitalSignIn")).Count);
    }

    [Fact]
    public async Task A_token_counts_only_from_the_provider_for_this_audience_with_a_role_and_in_time()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var other = await IdentityProvider.StartAsync();
        await using var host = await ApiHost.StartAsync(
            Store.Sqlite, $"Jwt:Authority={provider.Url}", "Jwt:Audience=bsn-api", $"Jwt:Organization={Seed.Home}");
        await host.SubjectAsync("ada");
        static Dictionary<string, object> Claims(string role) => new() { ["sub"] = "records-system", ["roles"] = new[] { "staff", role } };
        var reader = provider.Issue("bsn-api", Claims("bsn-reader"));
        (string Token, int Read, int Administer)[] cases =
        [
            (reader, 200, 403),
            (provider.Issue("bsn-api", Claims("bsn-admin")), 200, 200),
            (provider.Issue("bsn-api", Claims("porter")), 403, 403),
            (provider.Issue("another-api", Claims("bsn-admin")), 401, 401),
            (provider.Issue("bsn-api", Claims("bsn-admin"), minutesLeft: -5), 401, 401),
            (provider.Issue("bsn-api", Claims("bsn-admin"), issuer: other.Url), 401, 401),
            (other.Issue("bsn-api", Claims("bsn-admin"), issuer: provider.Url), 401, 401),
        ];
        foreach (var (token, read, administer) in cases)
        {
            (await new Visitor(host.Address, token).TryGetAsync("/fhir/Patient")).Expect(read);
            (await new Visitor(host.Address, token).TryGetAsync("keys")).Expect(administer);
        }

        Assert.Equal(2, (await host.Admin.ItemsAsync("audit?actor=token%20records-system&subject=ada")).Count);
        await using var screen = await Screen.OpenAsync(new Visitor(host.Address, reader));
        host.Clock.Advance(TimeSpan.FromMinutes(15));
        await Eventually.TrueAsync(() => screen.IsClosed);
    }

    private static async Task<string> RedirectOfAsync(Visitor browser, string address)
    {
        var reply = await browser.TryGetAsync(address);
        return reply.Message.Headers.Location!.OriginalString;
    }
}
