namespace BsnCloud.Browser.Tests;

public sealed class AlarmTests(Chromium chromium) : DashboardTest(chromium)
{
    [Fact]
    public async Task A_fall_goes_from_frames_to_two_screens_and_one_tap_answers_it_on_both()
    {
        await AdmitAsync("bo", "Bo Berg", room: "1");
        await AdmitAsync("ada", "Ada Lind", room: "2");
        var ada = Wear("ada");
        var wall = await SignInAsync("wanda");
        var phone = await SignInAsync("nina", screen: await NewScreenAsync(phone: true));
        await phone.FollowAsync("Alert log");
        await Expect(wall.Tile("Ada Lind")).ToContainTextAsync("Walking");
        await Expect(wall.Tiles.First).ToContainTextAsync("Bo Berg");

        await ada.FallAsync();

        await Expect(wall.Alarms).ToContainTextAsync("Fall Ada Lind Room 2");
        await Expect(phone.Alarms).ToContainTextAsync("Fall Ada Lind Room 2");
        await Expect(wall.Tiles.First).ToContainTextAsync("Ada Lind");
        Assert.StartsWith("(1) Fall", await wall.Page.TitleAsync(), StringComparison.Ordinal);
        await Eventually.TrueAsync(async () => await wall.TonesAsync() >= 10);

        await phone.Button("Acknowledge: Fall, Ada Lind").TapAsync();

        await Expect(wall.Alarms).ToHaveCountAsync(0);
        await Expect(phone.Alarms).ToHaveCountAsync(0);
        await Expect(wall.Tile("Ada Lind")).ToContainTextAsync("Seen by nina");

        await phone.FollowAsync("Details: Fall, Ada Lind");
        await Expect(phone.Main).ToContainTextAsync("Not seen to get up");
        await Expect(phone.Page.Locator(".signal canvas")).ToHaveCountAsync(3);
        await phone.PressAsync("Resolve…");
        await phone.Page.GetByLabel("Confirmed").CheckAsync();
        await phone.FillAsync(("Note", "Helped back to bed."));
        await phone.SubmitDialogAsync();

        await Expect(wall.Tile("Ada Lind")).Not.ToContainTextAsync("Fall");
        var alert = Assert.Single(await Api.AlertsAsync("ada"));
        Assert.Equal(
            ("nina", "confirmed", "Helped back to bed."),
            (alert.Text("acknowledgedBy"), alert.Text("outcome"), alert.Text("note")));
    }

    [Fact]
    public async Task An_alarm_can_be_answered_by_keyboard_over_a_dialog_and_whatever_the_board_shows()
    {
        await AdmitAsync("ada", "Ada Lind");
        await AdmitAsync("bo", "Bo Berg");
        var screen = await SignInAsync();
        await screen.FillAsync(("Search", "berg"));
        await Expect(screen.Tiles).ToHaveCountAsync(1);
        await screen.Tile("Bo Berg").ClickAsync();
        await screen.PressAsync("Pause monitoring");
        await screen.FillAsync(("Reason", "Shower"));

        await FallAsync("ada");

        await screen.Button("Acknowledge: Fall, Ada Lind").ClickAsync(new() { Trial = true });
        await screen.Button("Acknowledge: Fall, Ada Lind").PressAsync("Enter");
        await Expect(screen.Alarms).ToHaveCountAsync(0);
        await Expect(screen.Field("Reason")).ToHaveValueAsync("Shower");
    }

    [Fact]
    public async Task A_second_fall_sounds_through_a_pause_and_gives_its_own_notification()
    {
        await AdmitAsync("ada", "Ada Lind");
        await AdmitAsync("bo", "Bo Berg", room: "7");
        var screen = await NewScreenAsync();
        await screen.Page.AddInitScriptAsync("""
            window.shown = new Set();
            window.Notification = class {
              static permission = 'granted';
              constructor(title) { this.title = title; shown.add(title); }
              close() { shown.delete(this.title); }
            };
            """);
        await SignInAsync(screen: screen);
        await FallAsync("ada");
        await screen.PressAsync("Pause sound for 2 minutes");
        await Expect(screen.Page.GetByText("Sound paused for")).ToBeVisibleAsync();
        var before = await screen.TonesAsync();

        await FallAsync("bo");

        await Eventually.TrueAsync(async () => await screen.TonesAsync() > before);
        await screen.PressAsync("Acknowledge: Fall, Ada Lind");
        await Eventually.GetAsync(() => screen.Page.EvaluateAsync<string[]>("[...shown]"), shown => shown is ["Fall, Room 7"]);
    }

    [Fact]
    public async Task A_tap_that_was_meant_for_one_fall_does_not_acknowledge_the_next()
    {
        await AdmitAsync("ada", "Ada Lind");
        await AdmitAsync("bo", "Bo Berg");
        await FallAsync("ada");
        await FallAsync("bo");
        var screen = await SignInAsync();
        await Expect(screen.Alarms.GetByRole(AriaRole.Button, new() { Disabled = false })).ToHaveCountAsync(2);

        var asked = await screen.Page.EvaluateAsync<int>("""
            () => new Promise((resolve) => {
              let asked = 0;
              const send = fetch;
              window.fetch = (url, options) => {
                if (url.endsWith('/acknowledge')) { asked++; }
                return send(url, options);
              };
              const tap = () => document.querySelector('.alarm button').click();
              const moved = new MutationObserver(() => {
                moved.disconnect();
                setTimeout(() => {
                  tap();
                  resolve(asked);
                });
              });
              moved.observe(document.querySelector('.alarms ul'), { childList: true });
              tap();
            })
            """);

        Assert.Equal(1, asked);
        await Expect(screen.Alarms).ToContainTextAsync("Bo Berg");
    }

    [Fact]
    public async Task Blocked_sound_is_said_and_a_touch_brings_it_back()
    {
        await AdmitAsync("ada", "Ada Lind");
        await FallAsync("ada");
        var screen = await NewScreenAsync();

        // Playwright's own scripts count as a touch, so the browser would never block it.
        await screen.Page.AddInitScriptAsync(
            "window.AudioContext = class extends AudioContext { constructor() { super(); this.suspend(); } };");
        await SignInAsync(screen: screen);
        await screen.Page.ReloadAsync();
        await Expect(screen.Alarms).ToHaveCountAsync(1);
        await Expect(screen.Page.GetByText("Alarms are silent.")).ToBeVisibleAsync();

        await screen.PressAsync("Turn on sound");

        await Eventually.TrueAsync(async () => await screen.TonesAsync() > 0);
        await Expect(screen.Page.GetByText("Alarms are silent.")).ToBeHiddenAsync();
    }
}
