using BsnCloud.Domain.Access;

namespace BsnCloud.Browser.Tests;

public sealed class AccessTests(Chromium chromium) : DashboardTest(chromium)
{
    [Fact]
    public async Task A_caregiver_is_kept_out_of_another_ward_also_on_a_connection_that_was_open()
    {
        var birch = await AddWardAsync("Birch");
        var cedar = await AddWardAsync("Cedar");
        var elm = await AddWardAsync("Elm");
        await AdmitAsync("ada", "Ada Lind", ward: birch);
        await AdmitAsync("bo", "Bo Berg", ward: cedar);
        await AdmitAsync("cy", "Cy Holm", ward: cedar);
        await AdmitAsync("di", "Di Falk", ward: elm);
        var screen = await NewScreenAsync();
        var wire = await Wire.TapAsync(screen);
        await SignInAsync("nina", screen: screen, wards: [birch, cedar]);
        var elsewhere = await FallAsync("di");
        await FallAsync("bo");
        await Expect(screen.Alarms).ToContainTextAsync("Bo Berg");
        await Expect(screen.Tiles).ToHaveCountAsync(3);
        await screen.Tile("Bo Berg").ClickAsync();
        await Expect(screen.Page.Locator("h1")).ToHaveTextAsync("Bo Berg");

        var admin = await SignInAsync("alva", Role.Admin);
        await admin.FollowAsync("Administration");
        await admin.FollowAsync("Staff");
        await admin.PressAsync("Edit nina");
        await admin.Field("Cedar").UncheckAsync();
        await admin.SubmitDialogAsync();

        await Expect(screen.Main).ToContainTextAsync("There is no such person in your wards.");
        await Expect(screen.Alarms).ToHaveCountAsync(0);
        await screen.FollowAsync("Ward board");
        await FallAsync("cy");
        await FallAsync("ada");
        await Expect(screen.Alarms).ToContainTextAsync("Ada Lind");
        await Expect(screen.Tiles).ToHaveCountAsync(1);
        Assert.DoesNotMatch("\"(cy|di)\"", string.Concat(wire.Heard));

        await screen.Page.GotoAsync($"/alerts/{elsewhere}");
        await Expect(screen.Main).ToContainTextAsync("There is no such alert in your wards.");
        await screen.Page.GotoAsync("/admin/staff");
        await Expect(screen.Main).ToContainTextAsync("This page is for administrators.");
    }

    [Fact]
    public async Task A_sign_in_that_ends_is_an_alarm_but_signing_out_is_not()
    {
        await AdmitAsync("ada", "Ada Lind");
        var screen = await SignInAsync("nina");
        await Expect(screen.Tiles).ToHaveCountAsync(1);
        var account = Assert.Single(await Api.ListAsync("users")).Text("id");

        await Api.PatchAsync($"users/{account}", new { disabled = true });

        await Expect(screen.Fault).ToContainTextAsync("Signed out");
        await Expect(screen.Page.Locator("body")).Not.ToContainTextAsync("Ada Lind");
        await Eventually.TrueAsync(async () => await screen.TonesAsync() > 0);
        await screen.Page.ReloadAsync();
        await Expect(screen.Fault).ToContainTextAsync("Signed out");
        await screen.ExpectAccessibleAsync();

        await Api.PatchAsync($"users/{account}", new { disabled = false });
        await screen.SignInAsync("nina@example.org");
        await screen.FollowAsync("Account");
        await screen.PressAsync("Sign out");
        await Expect(screen.Button("Sign in")).ToBeVisibleAsync();
        await Expect(screen.Fault).ToBeHiddenAsync();
    }
}
