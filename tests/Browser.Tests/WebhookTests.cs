using System.Net;
using BsnCloud.Domain.Access;

namespace BsnCloud.Browser.Tests;

public sealed class WebhookTests(Chromium chromium) : DashboardTest(chromium, "Webhooks:AllowedNetworks=127.0.0.1/32")
{
    [Fact]
    public async Task A_new_webhook_shows_its_secret_and_a_failed_test_is_said_and_logged()
    {
        var address = $"http://127.0.0.1:{Servers.FreePort()}/";
        using var receiver = new HttpListener { Prefixes = { address } };
        receiver.Start();
        var screen = await SignInAsync("alva", Role.Admin);
        await screen.FollowAsync("Administration");
        await screen.FollowAsync("Webhooks");
        await screen.PressAsync("Add webhook");
        await screen.FillAsync(("Name", "Pager"), ("Address", address));
        await screen.Field("Battery low").UncheckAsync();
        await screen.SubmitDialogAsync();
        await Expect(screen.Dialog.Locator(".copyable code")).Not.ToBeEmptyAsync();
        await screen.PressAsync("Done");

        await screen.PressAsync("Test Pager");
        using (var response = (await receiver.GetContextAsync()).Response)
        {
            response.StatusCode = 503;
        }

        await Expect(screen.Page.GetByText("The test failed.")).ToBeVisibleAsync();
        await screen.PressAsync("Log of Pager");
        await Expect(screen.Row("503")).ToContainTextAsync("Failed");
        var kinds = Assert.Single(await Api.ListAsync("webhooks")).GetProperty("kinds").EnumerateArray().Select(kind => kind.GetString());
        Assert.Equal(Alerting.Rules.AlertRules.Kinds.Except(["low_battery"]).Order(), kinds.Order());
    }
}
