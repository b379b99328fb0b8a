using System.Text;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Time;

namespace BsnCloud.Browser.Tests;

public sealed class PersonTests(Chromium chromium) : DashboardTest(chromium)
{
    [Fact]
    public async Task A_caregiver_calibrates_sets_turning_and_pauses_for_everyone_to_see()
    {
        await AdmitAsync("ada", "Ada Lind");
        await AdmitAsync("bo", "Bo Berg");
        Wear("ada", "supine");
        Wear("bo", "standing");
        var screen = await SignInAsync("nina");
        var wall = await SignInAsync("wanda");

        await screen.Tile("Ada Lind").ClickAsync();
        await screen.FollowAsync("Monitoring");
        await screen.Page.GetByRole(AriaRole.Checkbox, new() { Name = "Turning" }).CheckAsync();
        await screen.FillAsync(("Turn every (minutes)", "180"));
        await screen.PressAsync("Save settings");
        await Expect(wall.Tile("Ada Lind")).ToContainTextAsync("Turn in 2 h 5");

        await screen.PressAsync("Pause monitoring");
        await screen.FillAsync(("Reason", "Shower"));
        await screen.SubmitDialogAsync();
        await Expect(wall.Tile("Ada Lind")).ToContainTextAsync(": Shower");
        await screen.PressAsync("Resume monitoring");
        await Expect(wall.Tile("Ada Lind")).Not.ToContainTextAsync("Paused");

        await wall.Tile("Bo Berg").ClickAsync();
        await wall.FollowAsync("Sensors");
        await wall.PressAsync("Calibrate…");
        await wall.SubmitDialogAsync();
        await Expect(wall.Row("Calibrated")).ToHaveCountAsync(3);
    }

    [Fact]
    public async Task Labels_in_the_persons_own_time_train_a_model_that_can_be_undone()
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById("Asia/Kolkata");
        await Api.AddSubjectAsync("ada", "Ada Lind", zone.Id);
        var frames = new Scene("ada").Do("sitting", 40).Do("walking", 40).EndingAt(Service.NowMs);
        await Api.SendFramesAsync(frames);
        var screen = await SignInAsync("alva", Role.Admin);
        await screen.Tile("Ada Lind").ClickAsync();
        await screen.FollowAsync("Training");
        await screen.Field("Method").SelectOptionAsync("wavelet");
        await screen.PressAsync("Use this decoder");

        await LabelAsync(screen, "Sitting", WallTime(frames[2].Start, zone), WallTime(frames[38].Start, zone));
        await LabelAsync(screen, "Walking", WallTime(frames[45].Start, zone), WallTime(frames[79].Start, zone));

        Assert.Equal(frames[2].Start.UnixMs, (await Api.ListAsync("subjects/ada/labels")).Min(label => label.UnixMs("start")));
        await screen.PressAsync("Start job");
        await screen.SubmitDialogAsync();
        await Expect(screen.Row("Train from labels")).ToContainTextAsync("Done");
        await Expect(screen.Row("In use")).ToContainTextAsync("Version 1");

        await screen.PressAsync("Use: Shipped model");
        await Expect(screen.Row("In use")).ToContainTextAsync("Shipped model");
        var ada = await Api.GetAsync("subjects/ada");
        Assert.Equal(("wavelet", null), (ada.Text("decoder"), ada.Text("modelVersion")));
    }

    [Fact]
    public async Task Yesterdays_fall_is_on_the_timeline_and_in_a_report_that_prints_on_one_page()
    {
        await AdmitAsync("ada", "Ada Lind");
        var noon = new DateTimeOffset(DateTime.UtcNow.Date.AddHours(-12));
        await Api.SendFramesAsync(new Scene("ada").Do("walking", 130).Fall(20).StartingAt(noon.ToUnixTimeMilliseconds()));
        var screen = await SignInAsync();
        await Expect(screen.Alarms.Filter(new() { HasText = "Fall Ada Lind" })).ToContainTextAsync("Reported late");
        await screen.Tile("Ada Lind").ClickAsync();

        await screen.PressAsync("Previous day");
        await Expect(screen.Page.GetByRole(AriaRole.Link, new() { Name = "Fall at 12:02" })).ToBeVisibleAsync();
        var lanes = screen.Page.Locator(".lanes");
        var width = (await lanes.BoundingBoxAsync())!.Width;
        await lanes.DragToAsync(lanes, new()
        {
            SourcePosition = new() { X = width * 11.1f / 24, Y = 35 },
            TargetPosition = new() { X = width * 13 / 24, Y = 35 },
        });
        await Expect(screen.Page.Locator(".ticks")).ToContainTextAsync("12:10");

        await screen.FollowAsync("Report");
        await Expect(screen.Main).ToContainTextAsync($"Fell once, on {noon.DayOfWeek}.");
        await Expect(screen.Main).ToContainTextAsync("Walked 2 min so far.");
        var pdf = Encoding.Latin1.GetString(await screen.Page.PdfAsync(new() { Format = "A4" }));
        Assert.Contains("/Count 1\n", pdf, StringComparison.Ordinal);
    }

    private static async Task LabelAsync(Screen screen, string posture, string from, string to)
    {
        await screen.PressAsync("Label…");
        await screen.FillAsync(("From", from), ("To", to));
        await screen.Field("They were").SelectOptionAsync(posture);
        await screen.SubmitDialogAsync();
        await Expect(screen.Row(posture)).ToBeVisibleAsync();
    }

    // The field drops seconds that are zero, and Playwright refuses a value that the field changes.
    private static string WallTime(MeasuredTime time, TimeZoneInfo zone)
    {
        var local = TimeZoneInfo.ConvertTime(time.ToDateTimeOffset(), zone);
        var text = $"{local:s}";
        return local.Second == 0 ? text[..^":00".Length] : text;
    }
}
