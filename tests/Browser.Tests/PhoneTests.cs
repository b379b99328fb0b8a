using BsnCloud.Domain.Frames;

namespace BsnCloud.Browser.Tests;

public sealed class PhoneTests(Chromium chromium) : DashboardTest(chromium)
{
    // Plays [x, y, z] in g at 50 Hz as motion events at uneven times near 60 Hz, and then holds the last one.
    private const string PlayMotion = """
        (samples) => {
          const began = performance.now();
          let next = began;
          setInterval(() => {
            for (; next <= performance.now(); next += 14 + (Math.floor(next) % 6)) {
              const [x, y, z] = samples[Math.min(samples.length - 1, Math.floor((next - began) / 20))].map((g) => g * 9.80665);
              const event = new DeviceMotionEvent('devicemotion', { accelerationIncludingGravity: { x, y, z } });
              dispatchEvent(Object.defineProperty(event, 'timeStamp', { value: next }));
            }
          }, 50);
        }
        """;

    private static readonly double[][] Upright = [[0, 1, 0]];

    [Fact]
    public async Task A_phone_on_the_belt_raises_the_alarm_for_a_fall_until_it_is_disconnected()
    {
        await AdmitAsync("ada", "Ada Lind");
        var nurse = await SignInAsync();
        await nurse.Tile("Ada Lind").ClickAsync();
        await nurse.PressAsync("Use a phone");
        await nurse.SubmitDialogAsync();
        await Expect(nurse.Page.GetByRole(AriaRole.Img, new() { Name = "QR code" })).ToBeVisibleAsync();
        var phone = await StartPhoneAsync(await nurse.Dialog.Locator(".copyable code").InnerTextAsync());
        await nurse.PressAsync("Done");

        // A phone in portrait has y up, and z pointing out of its screen.
        var waist = new Scene("ada", 1, "waist").Do("walking", 10).Fall().StartingAt(0).Select(frame => frame.Nodes[0].Acceleration!);
        var samples = waist.SelectMany(axes =>
            axes.X.Select((x, i) => new[] { axes.Y[i] / Sample.PerG, axes.Z[i] / Sample.PerG, x / Sample.PerG }));
        await phone.Page.EvaluateAsync(PlayMotion, samples.ToArray());

        await Expect(phone.Page.Locator(".sender")).ToContainTextAsync("Sending");
        await phone.ExpectAccessibleAsync();
        Assert.DoesNotContain("key", phone.Page.Url, StringComparison.Ordinal);
        await Expect(nurse.Alarms).ToContainTextAsync("Fall Ada Lind");

        await nurse.FollowAsync("Sensors");
        await nurse.PressAsync("Disconnect phones");
        await nurse.SubmitDialogAsync();
        await Expect(phone.Page.Locator(".sender")).ToContainTextAsync("Link expired");
    }

    [Fact]
    public async Task What_is_measured_offline_outlives_a_reload_and_arrives_in_g_at_the_right_time()
    {
        await AdmitAsync("ada", "Ada Lind");
        var pass = await Api.PostAsync("subjects/ada/phone");
        var fields = pass.EnumerateObject().Select(field => $"{field.Name}={field.Value}");
        var phone = await StartPhoneAsync($"/phone#{string.Join('&', fields)}");
        await Expect(phone.Page.Locator(".sender")).ToContainTextAsync("No motion readings");
        var wire = await Wire.TapAsync(phone);
        wire.IsCut = true;
        var beganMs = Service.NowMs;

        await phone.Page.EvaluateAsync(PlayMotion, Upright);

        await Expect(phone.Page.Locator(".sender")).ToContainTextAsync("Offline");
        await Eventually.GetAsync(
            () => phone.Page.Locator("dt:text('Waiting') + dd").InnerTextAsync(), text => text is not ("0 s" or "1 s" or "2 s" or "3 s"));
        await phone.Page.ReloadAsync();
        wire.IsCut = false;

        var signal = await Eventually.GetAsync(
            () => Api.GetAsync("subjects/ada/signal"), found => found.GetProperty("nodes").GetArrayLength() > 0);
        var trace = signal.GetProperty("nodes")[0];
        var times = trace.GetProperty("time").EnumerateArray().Select(time => (long)Math.Round(time.GetDouble() * 1000)).ToList();
        Assert.InRange(times.Count, 150, int.MaxValue);
        Assert.InRange(times[0], beganMs - 2000, Service.NowMs);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.Equal(20, pair.Second - pair.First));
        Assert.All(trace.GetProperty("y").EnumerateArray(), y => Assert.Equal(1, y.GetDouble()));
    }

    /// <summary>Its clock is an hour fast, which the service would refuse.</summary>
    private async Task<Screen> StartPhoneAsync(string link)
    {
        var phone = await NewScreenAsync(phone: true);
        await phone.Page.AddInitScriptAsync("const real = Date.now; Date.now = () => real() + 3600_000;");
        await phone.Page.GotoAsync(link);
        await phone.PressAsync("Start");
        await Expect(phone.Button("Stop…")).ToBeVisibleAsync();
        return phone;
    }
}
