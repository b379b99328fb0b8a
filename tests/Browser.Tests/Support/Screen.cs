using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;

namespace BsnCloud.Browser.Tests.Support;

/// <summary>One browser with its own cookies, used by the names that a person sees.</summary>
public sealed class Screen
{
    /// <summary>It only ends a test that has failed, and measures nothing.</summary>
    public const float PatienceMs = 45_000;

    // Counts the pulses that the page starts, because a headless browser has no speaker.
    private const string CountTones = """
        window.tones = 0;
        const start = OscillatorNode.prototype.start;
        OscillatorNode.prototype.start = function (...when) { window.tones++; start.apply(this, when); };
        """;

    private Screen(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                Faults.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Uncaught errors, and whatever the content security policy refused.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public ILocator Main => Page.Locator("main");

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    public ILocator Alarms => Page.Locator(".alarm");

    public ILocator Fault => Page.Locator(".fault");

    public ILocator Tiles => Page.Locator(".tile");

    public ILocator Figures => Page.Locator(".figure");

    public static async Task<Screen> OpenAsync(IBrowser browser, string url, bool phone)
    {
        var context = await browser.NewContextAsync(new()
        {
            BaseURL = url,
            TimezoneId = "UTC",
            ViewportSize = phone ? new() { Width = 360, Height = 740 } : new() { Width = 1280, Height = 900 },
            HasTouch = phone,
            ColorScheme = phone ? ColorScheme.Dark : ColorScheme.Light,
        });
        context.SetDefaultTimeout(PatienceMs);
        await context.AddInitScriptAsync(CountTones);
        return new Screen(await context.NewPageAsync());
    }

    public ILocator Tile(string name) => Tiles.Filter(new() { HasText = name });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Row(string text) => Page.GetByRole(AriaRole.Row).Filter(new() { HasText = text });

    public Task PressAsync(string button) => Button(button).ClickAsync();

    public Task FollowAsync(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

    public Task<int> TonesAsync() => Page.EvaluateAsync<int>("window.tones");

    public async Task FillAsync(params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await Field(label).FillAsync(text);
        }
    }

    public Task SubmitDialogAsync() => Dialog.Locator("button.primary, button.danger").ClickAsync();

    public async Task SignInAsync(string email)
    {
        await FillAsync(("E-mail address", email), ("Password", TestService.Password));
        await PressAsync("Sign in");
        await ExpectLiveAsync();
    }

    public Task ExpectLiveAsync() => Expect(Page.Locator(".link-state")).ToHaveTextAsync("Live");

    /// <summary>Once the page has loaded: axe finds nothing serious, and nothing sticks out sideways.</summary>
    public async Task ExpectAccessibleAsync()
    {
        await Expect(Page.Locator(".loading")).ToHaveCountAsync(0);
        var serious = (await Page.RunAxe()).Violations.Where(violation => violation.Impact is "serious" or "critical");
        Assert.Empty(serious.Select(violation => $"{Page.Url}: {violation.Id} at {violation.Nodes[0].Html}"));
        var fits = await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth");
        Assert.True(fits, $"{Page.Url} is wider than the screen.");
    }
}
