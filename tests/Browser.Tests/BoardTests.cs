namespace BsnCloud.Browser.Tests;

public sealed class BoardTests(Chromium chromium) : DashboardTest(chromium)
{
    private const char EndOfMessage = '\u001e';

    [Fact]
    public async Task A_board_of_200_gets_only_the_postures_that_it_shows_and_every_alarm()
    {
        var birch = await AddWardAsync("Birch");
        var cedar = await AddWardAsync("Cedar");
        await Task.WhenAll(Enumerable.Range(1, 199).Select(number => AdmitAsync($"p{number}", $"Person {number}", $"{number}", birch)));
        await AdmitAsync("zoe", "Zoë Ek", "200", cedar);
        var screen = await NewScreenAsync();
        var wire = await Wire.TapAsync(screen);
        await SignInAsync(screen: screen, wards: [birch, cedar]);
        await Expect(screen.Tiles).ToHaveCountAsync(200);
        await Expect(screen.Tiles.Nth(9)).ToContainTextAsync("Room 10");

        await screen.FillAsync(("Search", "zoe e"));
        await Expect(screen.Tiles).ToHaveCountAsync(1);
        await screen.FillAsync(("Search", ""));
        await screen.Field("Ward").SelectOptionAsync("Cedar");
        await Expect(screen.Tiles).ToHaveCountAsync(1);
        Wear("zoe", "sitting");
        await Expect(screen.Tile("Zoë Ek")).ToContainTextAsync("Sitting");
        await FallAsync("p7");

        await Expect(screen.Alarms).ToContainTextAsync("Fall Person 7");
        var messages = wire.Heard.SelectMany(frame => frame.Split(EndOfMessage));
        var postures = messages.Where(message => message.Contains("\"target\":\"posture\"", StringComparison.Ordinal));
        Assert.All(postures, message => Assert.Contains("\"zoe\"", message, StringComparison.Ordinal));
    }
}
