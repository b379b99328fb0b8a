namespace BsnCloud.Browser.Tests;

public sealed class LivenessTests(Chromium chromium) : DashboardTest(chromium)
{
    [Fact]
    public async Task A_fall_during_a_restart_is_shown_once_the_service_is_back()
    {
        await AdmitAsync("ada", "Ada Lind");
        var ada = Wear("ada");
        var screen = await SignInAsync();
        await Expect(screen.Tile("Ada Lind")).ToContainTextAsync("Walking");

        await Service.StopAsync();
        await ada.FallAsync();

        await Expect(screen.Fault).ToContainTextAsync("Not live: no connection");
        await Expect(screen.Tile("Ada Lind")).ToContainTextAsync("Not live");
        await Expect(screen.Figures).ToHaveCountAsync(0);
        await Eventually.TrueAsync(async () => await screen.TonesAsync() > 0);
        await screen.ExpectAccessibleAsync();

        await Service.StartAgainAsync();

        await Expect(screen.Alarms).ToContainTextAsync("Fall Ada Lind");
        await screen.ExpectLiveAsync();
        await Expect(screen.Fault).ToBeHiddenAsync();
        await Expect(screen.Tile("Ada Lind")).ToContainTextAsync("Lying");
    }

    [Fact]
    public async Task A_link_that_dies_silently_is_noticed_and_what_was_missed_is_named_afterwards()
    {
        await AdmitAsync("ada", "Ada Lind");
        await AdmitAsync("bo", "Bo Berg");
        await FallAsync("bo");
        var screen = await NewScreenAsync();
        var wire = await Wire.TapAsync(screen);
        await SignInAsync(screen: screen);

        wire.IsCut = true;
        var missed = await FallAsync("ada");
        await Api.PostAsync($"alerts/{missed}/resolve", new { outcome = "confirmed" });

        await screen.PressAsync("Acknowledge: Fall, Bo Berg");
        await Expect(screen.Page.GetByText("Not acknowledged. The service does not answer.")).ToBeVisibleAsync();
        await Expect(screen.Fault).ToContainTextAsync("Not live: no connection");

        wire.IsCut = false;

        await screen.ExpectLiveAsync();
        await Expect(screen.Page.Locator(".missed").GetByRole(AriaRole.Link)).ToHaveTextAsync("Fall, Ada Lind");
        await Expect(screen.Alarms).ToContainTextAsync("Bo Berg");
    }
}
