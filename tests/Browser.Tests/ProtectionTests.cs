using System.Text.RegularExpressions;
using BsnCloud.Domain.Access;
using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Browser.Tests;

public sealed partial class ProtectionTests(Chromium chromium)
    : DashboardTest(chromium, "Space:LimitMegabytes=10", "Space:ReserveMegabytes=1", "Log:Level=Fatal")
{
    [Fact]
    public async Task Field_case_40_a_full_disk_ends_live_and_administrators_are_warned_before()
    {
        await AdmitAsync("ada", "Ada Lind");
        await Service.Database.FillToAsync(megabytes: 6.5);
        await Eventually.GetAsync(() => Api.GetAsync("storage"), storage => storage.Text("state") == "low");
        var screen = await SignInAsync(role: Role.Admin);
        var banner = screen.Page.Locator(".banner.space");
        await Expect(banner).ToContainTextAsync("MB left");

        await Service.Database.FillToAsync(megabytes: 9.3);

        await Expect(screen.Fault).ToContainTextAsync("The disk is full, so frames are refused.");
        await Expect(banner).ToContainTextAsync("The disk is full");
        await screen.ExpectAccessibleAsync();
    }

    [Fact]
    public async Task A_tile_says_at_once_that_falls_are_not_seen()
    {
        await AdmitAsync("ada", "Ada Lind");
        Wear("ada");
        var screen = await NewScreenAsync();
        var wire = await Wire.TapAsync(screen);
        await SignInAsync(screen: screen);
        await Expect(screen.Tile("Ada Lind")).ToContainTextAsync("Walking");

        wire.Change = message => message.Replace("\"falls\":true", "\"falls\":false", StringComparison.Ordinal);
        await Expect(screen.Tile("Ada Lind")).ToContainTextAsync("Falls are not detected");
        await screen.ExpectAccessibleAsync();
        wire.Change = message => message;
        await Expect(screen.Tile("Ada Lind")).Not.ToContainTextAsync("Falls are not detected");
    }

    [Fact]
    public async Task An_alarm_of_any_kind_shows_its_cause()
    {
        await AdmitAsync("ada", "Ada Lind");
        await FallAsync("ada");
        var screen = await SignInAsync();
        var wire = await Wire.TapAsync(screen);
        await screen.Page.RouteAsync("**/api/v1/alerts?*", async route =>
        {
            var response = await route.FetchAsync();
            await route.FulfillAsync(new() { Response = response, Body = wire.Change(await response.TextAsync()) });
        });

        (string Kind, string Title)[] kinds = [("fall", "Fall"), ("sensor_fault", "Sensor fault"), ("new_kind", "New kind")];
        foreach (var (kind, title) in kinds)
        {
            wire.Change = message => Cause().Replace(message, "\"cause\":\"The signal ended just after an impact.\"")
                .Replace("\"kind\":\"fall\"", $"\"kind\":\"{kind}\"", StringComparison.Ordinal);
            await screen.Page.ReloadAsync();
            await Expect(screen.Alarms.Filter(new() { HasText = $"{title} Ada Lind" })).ToContainTextAsync("The signal ended");
        }

        await screen.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.IgnoreErrors });
    }

    [Fact]
    public async Task A_silent_sensor_is_retired_after_a_confirmation()
    {
        await AdmitAsync("ada", "Ada Lind");
        await Api.SendFramesAsync(new Scene("ada", nodes: "left_wrist").Do("walking", 5).EndingAt(Service.NowMs - 30_000));
        Wear("ada");
        var screen = await SignInAsync();
        var asked = new TaskCompletionSource<string>();
        await screen.Page.RouteAsync("**/nodes/*", route =>
        {
            asked.SetResult($"{route.Request.Method} {new Uri(route.Request.Url).AbsolutePath}");
            return route.FulfillAsync(new() { Status = 204 });
        });
        await screen.Page.GotoAsync("/people/ada/sensors");

        await Expect(screen.Row("left_wrist")).ToContainTextAsync("Retire…");
        await Expect(screen.Button("Retire…")).ToHaveCountAsync(1);
        await screen.PressAsync("Retire…");
        Assert.False(asked.Task.IsCompleted);
        await screen.SubmitDialogAsync();

        await Expect(screen.Dialog).ToBeHiddenAsync();
        Assert.Equal("DELETE /api/v1/subjects/ada/nodes/left_wrist", await asked.Task);
    }

    [GeneratedRegex("\"cause\":null(?=,\"node\")")]
    private static partial Regex Cause();
}
