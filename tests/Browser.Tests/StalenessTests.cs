using System.Text.RegularExpressions;

namespace BsnCloud.Browser.Tests;

public sealed partial class StalenessTests(Chromium chromium) : DashboardTest(chromium)
{
    [Fact]
    public async Task A_person_whose_signal_stops_loses_their_figure_whatever_the_clocks_say()
    {
        await AdmitAsync("ada", "Ada Lind");
        await AdmitAsync("bo", "Bo Berg");
        await AdmitAsync("cy", "Cy Ahead");
        Wear("bo", "sitting");
        var screen = await NewScreenAsync();
        await screen.Page.AddInitScriptAsync("const real = Date.now; Date.now = () => real() - 3 * 3600_000;");
        await SignInAsync(screen: screen);

        await Api.SendFramesAsync(new Scene("ada").Do("walking", 10).EndingAt(Service.NowMs));
        await Api.SendFramesAsync(new Scene("cy").Do("walking", 10).EndingAt(Service.NowMs + 240_000));

        await Expect(screen.Tile("Ada Lind")).ToContainTextAsync("No signal for");
        await Expect(screen.Tile("Cy Ahead")).ToContainTextAsync("No signal for");
        await Expect(screen.Tile("Bo Berg")).ToContainTextAsync("Sitting");
        await Expect(screen.Figures).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_connected_screen_is_not_live_while_the_service_cannot_raise_alarms()
    {
        var screen = await NewScreenAsync();
        var wire = await Wire.TapAsync(screen);
        await SignInAsync(screen: screen);

        wire.Change = message => message.Replace("\"workers\":true", "\"workers\":false", StringComparison.Ordinal);
        await Expect(screen.Fault).ToContainTextAsync("nothing is being analysed");

        wire.Change = message => message.Replace("\"database\":true", "\"database\":false", StringComparison.Ordinal);
        await Expect(screen.Fault).ToContainTextAsync("the database is down");

        wire.Change = message => Lag().Replace(message, "\"lagSeconds\":60");
        await Expect(screen.Fault).ToContainTextAsync("running behind");

        wire.Change = message => message;
        await screen.ExpectLiveAsync();
    }

    [Fact]
    public async Task A_screen_behind_a_proxy_without_web_sockets_still_goes_live()
    {
        await AdmitAsync("ada", "Ada Lind");
        var screen = await NewScreenAsync();
        await screen.Page.RouteWebSocketAsync("**/hubs/live", socket => socket.CloseAsync());
        await SignInAsync(screen: screen);

        await FallAsync("ada");

        await Expect(screen.Alarms).ToContainTextAsync("Fall Ada Lind");
    }

    [GeneratedRegex("\"lagSeconds\":[0-9.]+")]
    private static partial Regex Lag();
}
