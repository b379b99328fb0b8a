using BsnCloud.Domain.Access;

namespace BsnCloud.Browser.Tests;

public sealed class PageTests(Chromium chromium) : DashboardTest(chromium)
{
    private const string Markup = "<img src=x onerror=alert(1)><b>\"Ada\" &amp;</b>";
    private const string OddId = "a?b#c%20 <é>.x";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_page_is_accessible_fits_the_screen_and_shows_markup_as_text(bool darkPhone)
    {
        await AdmitAsync(OddId, Markup, room: "<i>4</i>", ward: await AddWardAsync(Markup));
        await Api.PostAsync("keys", new { name = Markup, role = "gateway" });
        var alert = await FallAsync(OddId);
        var screen = await SignInAsync("alva", Role.Admin, await NewScreenAsync(darkPhone));
        await Expect(screen.Alarms).ToContainTextAsync(Markup);
        await CheckAsync(screen);

        await screen.Tile(Markup).ClickAsync();
        await Expect(screen.Page.Locator("h1")).ToHaveTextAsync(Markup);
        await VisitTabsAsync(screen, "Overview", "Alerts", "Report", "Monitoring", "Sensors", "Training", "Record");
        await screen.PressAsync("Erase…");
        await CheckAsync(screen);
        await screen.Page.Keyboard.PressAsync("Escape");
        await Expect(screen.Button("Erase…")).ToBeFocusedAsync();

        await screen.FollowAsync("Administration");
        await VisitTabsAsync(screen, "People", "Wards", "Staff", "Gateways", "Keys", "Webhooks", "Audit log");
        await screen.FollowAsync("Account");
        await CheckAsync(screen);

        await Api.PostAsync($"alerts/{alert}/resolve", new { outcome = "false_alarm", note = Markup });
        await screen.FollowAsync("Alert log");
        await Expect(screen.Main).ToContainTextAsync("1 of 1 with an outcome");
        await CheckAsync(screen);
        await screen.Page.GotoAsync($"/alerts/{alert}");
        await Expect(screen.Page.Locator(".facts")).ToContainTextAsync(Markup);
        await CheckAsync(screen);
    }

    private static async Task VisitTabsAsync(Screen screen, params string[] tabs)
    {
        foreach (var tab in tabs)
        {
            await screen.FollowAsync(tab);
            await Expect(screen.Page.Locator(".tabs [aria-current]")).ToHaveTextAsync(tab);
            await CheckAsync(screen);
        }
    }

    private static async Task CheckAsync(Screen screen)
    {
        await screen.ExpectAccessibleAsync();
        await Expect(screen.Page.Locator("img[src=x], b, .notice.error")).ToHaveCountAsync(0);
    }
}
